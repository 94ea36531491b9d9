<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="la">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>De ponte</title>
        <author>The Tequyla project</author>
      </titleStmt>
      <publicationStmt>
        <publisher>The Tequyla project</publisher>
        <date when="2026">2026</date>
        <availability><licence>MIT OR Apache-2.0</licence></availability>
      </publicationStmt>
      <sourceDesc>
        <p xml:lang="en">Written for the Tequyla project by a language model. The text, its two
          witnesses and their readings are all imaginary.</p>
        <listWit xml:lang="en">
          <witness xml:id="A">An imaginary manuscript, which writes u for v.</witness>
          <witness xml:id="B">An imaginary printed book, whose pages are marked.</witness>
        </listWit>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <div type="book" n="1">
        <pb n="1"/>
        <head>Liber primus: de ponte fracto</head>
        <p><milestone unit="chapter" n="1"/><hi rend="initial">E</hi>rat in ualle nostra pons
          antiquus, quem maiores <hi rend="initial">C</hi>AESARUM temporibus ædificatum esse
          dicebant. Hunc fluuius<note xml:lang="en">The river is never named. The manuscript has
          <mentioned xml:lang="la">fluuius</mentioned> here and the printed book
          <mentioned xml:lang="la">fluvius</mentioned>.</note> una nocte abstulit, tam
          <app>
            <lem wit="#A">leniter</lem>
            <rdg wit="#B">leviter</rdg>
          </app>
          ut ne canes quidem latrarent. Mane agricola ex agro rediens in ripa constitit, et diu
          locum spectauit ubi uia fuerat.</p>
        <p><milestone unit="chapter" n="2"/>Rex autem, re audita, tres
          <choice>
            <sic>archytectos</sic>
            <corr>architectos</corr>
          </choice>
          ex urbe misit. Primus flumen mensus est; secundus primum errauisse demon-
          <lb break="no"/>strauit; tertius de utroque librum <del>breuem</del>
          <add place="above">longum</add> scripsit. Ita æstas præteriit, neque quisquam
          <pb n="2"/><fw type="header">DE PONTE LIBER I</fw>
          aquam transiit præter anates.<note xml:lang="en">The ducks return in the last
          chapter.<note>So does the farmer.</note> They pay no toll.</note></p>
        <p><milestone unit="chapter" n="3"/>Habitabat ibi vidua quædam, cui nihil erat nisi
          navis parva et lanterna. Hæc, dum docti disputant, vicinos cotidie ex altera ripa in
          alteram vehebat. Interrogata quid mercedis vellet, <q>Narrate mihi</q>, inquit,
          <q>quid in via videritis.</q> Itaque intra annum omnia sciebat quæ in
          <choice>
            <abbr>pu&#x304;icia</abbr>
            <expan>provincia</expan>
          </choice>
          gerebantur, rex nihil.</p>
      </div>
      <div type="book" n="2">
        <pb n="3"/>
        <head>Liber secundus: de ponte restituto</head>
        <p><milestone unit="chapter" n="1"/><hi rend="initial">T</hi>andem rex ipse ad fluvium
          venit, sine corona, ne agnosceretur. Quem vidua in navem accepit et more suo rogavit
          quid vidisset. <q>Vidi</q>, inquit, <q>homines multos qui mihi assentiebantur.</q>
          <q>Nihil igitur vidisti</q>, respondit illa; <q>remum cape.</q> Et rex
          <app>
            <lem wit="#A">remigauit</lem>
            <rdg wit="#B">regnavit</rdg>
          </app>
          usque ad vesperum.<note xml:lang="en">The printer could not believe that a king
          would row, and made him reign instead.</note></p>
        <p><milestone unit="chapter" n="2"/>Postero die lapides ex alto monte advehi
          ius<supplied reason="damage">s</supplied>it. Opus cœptum est vere, per-
          <pb n="4" break="no"/>fectum autumno, ſplendidißimo apparatu dedicatum. In medio arcu
          hi tituli adhuc <unclear>legun</unclear>tur:</p>
        <ab type="inscription">
          <lb n="1"/>VIATOR QVI SICCO PEDE TRANSIS
          <lb n="2"/>MEMENTO VIDVAE QVAE LAN
          <lb n="3" break="no"/>TERNAM IN RIPA TENVIT
          <lb n="4"/>ANNOS <gap reason="illegible"><desc xml:lang="en">a numeral, worn away</desc></gap> ET MENSES TRES
        </ab>
        <p><milestone unit="chapter" n="3"/>Agricola primus transiit, uxorique dixit se
          paulo diutius in agro moratum esse. Anates vero, quæ nullo ponte
          <choice>
            <orig>vnquam</orig>
            <reg>umquam</reg>
          </choice>
          eguerant, sub novo <!-- A comment is not text: no search finds it. -->sicut sub vetere
          natant. Hic ﬁnis est libelli; fluvii finis non est.</p>
      </div>
    </body>
  </text>
</TEI>
