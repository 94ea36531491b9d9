<triples><t a="1" b="x" c="i"/><t a="1" b="x" c="j"/><t a="1" b="y" c="k"/><t a="2" b="x" c="i"/></triples>
