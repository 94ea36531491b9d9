<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>The Mill</title>
        <author>The Tequyla project</author>
      </titleStmt>
      <publicationStmt>
        <publisher>The Tequyla project</publisher>
        <date when="2026">2026</date>
        <availability><licence>MIT OR Apache-2.0</licence></availability>
      </publicationStmt>
      <sourceDesc><p>Written and labelled for the Tequyla project by a language model. There is no earlier source.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <div type="chapter" n="1">
        <p>
          <s>
            <w pos="DET" lemma="the">The</w>
            <w pos="ADJ" lemma="old">old</w>
            <w pos="ADJ" lemma="grey">grey</w>
            <w pos="NOUN" lemma="stone" msd="Number=Sing">stone</w>
            <w pos="NOUN" lemma="wall" msd="Number=Sing">wall</w>
            <w pos="VERB" lemma="run" msd="Tense=Past|VerbForm=Fin">ran</w>
            <w pos="ADV" lemma="down">down</w>
            <w pos="ADP" lemma="to">to</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="mill" msd="Number=Sing">mill</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
          <s>
            <w pos="NOUN" lemma="day" msd="Number=Sing">Day</w>
            <w pos="ADP" lemma="after">after</w>
            <w pos="NOUN" lemma="day" msd="Number=Sing">day</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="miller" msd="Number=Sing">miller</w>
            <w pos="VERB" lemma="sit" msd="Tense=Past|VerbForm=Fin">sat</w>
            <w pos="ADP" lemma="on">on</w>
            <w pos="PRON" lemma="it">it</w>
            <w pos="CCONJ" lemma="and">and</w>
            <w pos="VERB" lemma="watch" msd="Tense=Past|VerbForm=Fin">watched</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="ADJ" lemma="green">green</w>
            <note>
            <w pos="CCONJ" lemma="or">Or</w>
            <w pos="ADJ" lemma="grey">gray</w><pc pos="PUNCT" lemma=".">.</pc>
            </note>
            <w pos="NOUN" lemma="field" msd="Number=Plur">fields</w>
            <w pos="ADP" lemma="with">with</w>
            <w pos="ADJ" lemma="tired">tired</w>
            <w pos="NOUN" lemma="eye" msd="Number=Plur">eyes</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
        </p>
        <p>
          <s>
            <w pos="PRON" lemma="his">His</w>
            <w pos="NOUN" lemma="daughter" msd="Number=Sing">daughter</w>
            <w pos="VERB" lemma="have" msd="Tense=Past|VerbForm=Fin">had</w>
            <w pos="DET" lemma="a">a</w>
            <w pos="ADJ" lemma="sharp">sharp</w>
            <w pos="NOUN" lemma="eye" msd="Number=Sing">eye</w>
            <w pos="CCONJ" lemma="and">and</w>
            <w pos="DET" lemma="a">a</w>
            <w pos="ADJ" lemma="quick">quick</w>
            <w pos="NOUN" lemma="tongue" msd="Number=Sing">tongue</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
          <s type="question">
            <w pos="ADV" lemma="why">Why</w>
            <w pos="AUX" lemma="do" msd="Tense=Pres|VerbForm=Fin">do</w>
            <w pos="PRON" lemma="you">you</w>
            <w pos="VERB" lemma="keep" msd="VerbForm=Inf">keep</w>
            <w pos="NOUN" lemma="watch" msd="Number=Sing">watch</w><pc pos="PUNCT" lemma="?">?</pc>
          </s>
          <s type="question">
            <w pos="AUX" lemma="be" msd="Tense=Pres|VerbForm=Fin">Is</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="river" msd="Number=Sing">river</w>
            <w pos="ADJ" lemma="late">late</w><pc pos="PUNCT" lemma="?">?</pc>
          </s>
        </p>
      </div>
      <div type="chapter" n="2">
        <p>
          <s>
            <w pos="CCONJ" lemma="but">But</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="water" msd="Number=Sing">water</w>
            <w pos="VERB" lemma="sink" msd="Tense=Past|VerbForm=Fin">sank</w>
            <w pos="ADV" lemma="low">lower</w>
            <w pos="CCONJ" lemma="and">and</w>
            <w pos="ADV" lemma="low">lower</w><pc pos="PUNCT" lemma=",">,</pc>
            <w pos="CCONJ" lemma="and">and</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="wheel" msd="Number=Sing">wheel</w>
            <w pos="VERB" lemma="stand" msd="Tense=Past|VerbForm=Fin">stood</w>
            <w pos="ADV" lemma="as">as</w>
            <w pos="ADJ" lemma="still">still</w>
            <w pos="ADP" lemma="as">as</w>
            <w pos="DET" lemma="a">a</w>
            <w pos="NOUN" lemma="stone" msd="Number=Sing">stone</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
          <s>
            <w pos="ADP" lemma="at">At</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="café" msd="Number=Sing">café</w>
            <w pos="PRON" lemma="they">they</w>
            <w pos="VERB" lemma="say" msd="Tense=Past|VerbForm=Fin">said</w><pc pos="PUNCT" lemma=",">,</pc>
            <w pos="PRON" lemma="we">We</w>
            <w>cannot<w norm="can" pos="AUX" lemma="can"/><w norm="not" pos="PART" lemma="not"/></w>
            <w pos="VERB" lemma="wait" msd="VerbForm=Inf">wait</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
        </p>
        <p>
          <s>
            <w pos="ADV" lemma="then">Then</w>
            <w pos="DET" lemma="the">the</w>
            <w pos="NOUN" lemma="rain" msd="Number=Sing">rain</w>
            <w pos="VERB" lemma="come" msd="Tense=Past|VerbForm=Fin">came</w><pc pos="PUNCT" lemma=",">,</pc>
            <w pos="ADJ" lemma="cold">cold</w>
            <w pos="CCONJ" lemma="and">and</w>
            <w pos="ADJ" lemma="heavy">heavy</w><pc pos="PUNCT" lemma=",">,</pc>
            <w pos="CCONJ" lemma="and">and</w>
            <w pos="VERB" lemma="run" msd="Tense=Past|VerbForm=Fin">ran</w>
            <w pos="ADP" lemma="from">from</w>
            <w pos="NOUN" lemma="field" msd="Number=Sing">field</w>
            <w pos="ADP" lemma="to">to</w>
            <w pos="NOUN" lemma="field" msd="Number=Sing">field</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
          <s>
            <w pos="DET" lemma="the">The</w>
            <w pos="NOUN" lemma="miller" msd="Number=Sing">miller</w>
            <w pos="VERB" lemma="close" msd="Tense=Past|VerbForm=Fin">closed</w>
            <w pos="PRON" lemma="his">his</w>
            <w pos="ADJ" lemma="tired">tired</w>
            <w pos="NOUN" lemma="eye" msd="Number=Plur">eyes</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
          <s>
            <w pos="DET" lemma="the">The</w>
            <w pos="NOUN" lemma="wheel" msd="Number=Sing">wheel</w>
            <w pos="AUX" lemma="be" msd="Tense=Pres|VerbForm=Fin">is</w>
            <w pos="ADV" lemma="still">still</w>
            <w pos="VERB" lemma="run" msd="VerbForm=Part">running</w><pc pos="PUNCT" lemma=".">.</pc>
          </s>
        </p>
      </div>
    </body>
  </text>
</TEI>
