<ring><friend id="p" idref="q"/><friend id="q" idref="p"/><friend id="r" idref="p"/><friend id="s" idref="t"/><friend id="t"/></ring>
