<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>The Ferry</title>
        <author>The Tequyla project</author>
      </titleStmt>
      <publicationStmt>
        <publisher>The Tequyla project</publisher>
        <date when="2026">2026</date>
        <availability><licence>MIT OR Apache-2.0</licence></availability>
      </publicationStmt>
      <sourceDesc><p>Written for the Tequyla project by a language model. There is no earlier source.</p></sourceDesc>
    </fileDesc>
    <profileDesc>
      <particDesc>
        <listPerson>
          <person xml:id="maud" sex="F"><persName>Maud</persName><occupation>ferrywoman</occupation></person>
          <person xml:id="wren" sex="F"><persName>Wren</persName><occupation>apprentice</occupation></person>
          <person xml:id="tobit" sex="M"><persName>Tobit</persName><occupation>toll collector</occupation></person>
          <person xml:id="edmund" sex="M"><persName>Edmund</persName><occupation>surveyor</occupation></person>
        </listPerson>
      </particDesc>
    </profileDesc>
  </teiHeader>
  <text>
    <body>
      <div type="act" n="1">
        <head>Act 1</head>
        <div type="scene" n="1">
          <head>The landing, at dusk</head>
          <stage type="entrance">Enter Maud with a lantern, and Wren with the oars.</stage>
          <sp who="#maud">
            <speaker>MAUD</speaker>
            <l n="1">The river’s up. Go, hang the lantern high</l>
            <l n="2">Upon the post, and see the wick is dry.</l>
          </sp>
          <sp who="#wren">
            <speaker>WREN</speaker>
            <l n="3">For whom? No soul has hailed us since the spring.</l>
            <l n="4">We burn good oil to entertain the moths.</l>
          </sp>
          <sp who="#maud">
            <speaker>MAUD</speaker>
            <l n="5">Then let the moths be grateful. Twenty years</l>
            <l n="6">Ago tonight my brother took the skiff,</l>
            <l n="7">And called across the water, <q>Keep a light</q>.</l>
            <l n="8">He did not say how long. And so I keep</l>
            <stage type="business">She strikes a match.</stage>
            <l n="9">The lantern burning, and my own accounts.</l>
          </sp>
          <stage type="exit">They go in.</stage>
        </div>
        <div type="scene" n="2">
          <head>The toll house</head>
          <stage type="entrance">Tobit at his ledger. Enter Wren.</stage>
          <sp who="#tobit">
            <speaker>TOBIT</speaker>
            <p><lb n="1"/>A penny for a man, twopence for a horse, and a groat<note>A coin worth four
              pence. Tobit rounds upward.</note> for a bishop.
              <lb n="2"/>What does your mistress pay on her lantern?</p>
          </sp>
          <sp who="#wren">
            <speaker>WREN</speaker>
            <p><lb n="3"/>Nothing, sir. It stays on this side.</p>
          </sp>
          <sp who="#tobit">
            <speaker>TOBIT</speaker>
            <p><lb n="4"/>But the light goes over, child. I have watched it. It crosses the river
              <lb n="5"/>every night without a ticket, and I call that most irregu-
              <lb n="6" break="no"/>lar. I have drawn up a notice. <stage type="delivery">Reads.</stage>
              <lb n="7"/><q><hi rend="initial">L</hi>antern, one, to be put out by midnight.</q></p>
          </sp>
          <sp who="#wren">
            <speaker>WREN</speaker>
            <p><lb n="8"/>And the moon, sir? Does she pay?</p>
          </sp>
          <sp who="#tobit">
            <speaker>TOBIT</speaker>
            <p><lb n="9"/>The moon is in arrears.</p>
          </sp>
        </div>
      </div>
      <div type="act" n="2">
        <head>Act 2</head>
        <div type="scene" n="1">
          <head>The far bank, at midnight</head>
          <stage type="entrance">Fog. Enter Edmund, with a wet map.</stage>
          <sp who="#edmund">
            <speaker>EDMUND</speaker>
            <l n="1">I have drawn coasts for kings, and named their capes,</l>
            <l n="2">And cannot find the bank where I was born.</l>
            <l n="3">There were two lanterns once, the mill’s and ours.</l>
            <l n="4">The mill is dark. And why should ours be lit?</l>
            <l n="5">Who keeps a promise to a thoughtless boy</l>
            <l n="6">For twenty years? But there, between the reeds,</l>
            <l n="7">A grain of gold is shaking on the flood.</l>
            <stage type="delivery">He calls.</stage>
            <l n="8">Ho, ferry! You there with the lantern! Ho!</l>
          </sp>
        </div>
        <div type="scene" n="2">
          <head>The landing, before dawn</head>
          <stage type="entrance">Maud and Tobit. Wren rows Edmund in.</stage>
          <sp who="#tobit">
            <speaker>TOBIT</speaker>
            <p><lb n="1"/>Five hours past midnight, madam, and the lantern not out. Who’s this?</p>
          </sp>
          <sp who="#maud">
            <speaker>MAUD</speaker>
            <l n="2">A man who owes me for a skiff. Come near.</l>
            <l n="3">You’ve Father’s stoop. You’re late. Your boots are wet.</l>
          </sp>
          <sp who="#edmund">
            <speaker>EDMUND</speaker>
            <l n="4">I had a speech. I lost it in the river.</l>
            <l n="5">What do I owe for twenty years of oil?</l>
          </sp>
          <sp who="#maud">
            <speaker>MAUD</speaker>
            <l n="6">The fare’s a penny. Pay the gentleman.</l>
          </sp>
          <sp who="#tobit">
            <speaker>TOBIT</speaker>
            <p><lb n="7"/>I find <stage type="business">He shuts the ledger.</stage> that the fog has got
              <lb n="8"/>into my eyes, and I saw nobody cross.</p>
          </sp>
          <sp who="#wren #edmund">
            <speaker>WREN AND EDMUND</speaker>
            <lg type="song">
              <l n="9">The river is wide and the night is long,</l>
              <l n="10">And the road runs round about;</l>
              <l n="11">But the boat is home and the tea is strong,</l>
              <l n="12">So blow the lantern out.</l>
            </lg>
          </sp>
          <stage type="exit">Maud blows out the lantern. Daylight.</stage>
        </div>
      </div>
    </body>
  </text>
</TEI>
