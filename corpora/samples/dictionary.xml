<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TEI SYSTEM "dictionary.dtd" [
  <!ENTITY vedi "Vedi anche">
]>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="it">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>Vocabolarietto del fiume</title>
        <author>The Tequyla project</author>
      </titleStmt>
      <publicationStmt>
        <publisher>The Tequyla project</publisher>
        <date when="2026">2026</date>
        <availability><licence>MIT OR Apache-2.0</licence></availability>
      </publicationStmt>
      <sourceDesc><p xml:lang="en">Written for the Tequyla project by a language model, examples included. There is no earlier source.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <entry xml:id="acqua">
        <form><orth>acqua</orth></form>
        &sf;
        <etym>&lat; <mentioned xml:lang="la">aqua</mentioned></etym>
        <sense n="1">
          <def>Ciò che il <ref target="fiume">fiume</ref> porta via senza mai restarne privo.</def>
          <cit><quote>Stanotte l’acqua &egrave; salita fino al terzo gradino.</quote></cit>
          <cit type="translation" xml:lang="la"><quote>Hac nocte aqua ad tertium gradum ascendit.</quote></cit>
        </sense>
        <sense n="2">
          <usg>familiare</usg>
          <def>Pioggia.</def>
          <cit><quote>Ritira le reti, ché viene l’acqua.</quote></cit>
        </sense>
      </entry>
      <entry xml:id="ancora-nome">
        <form><orth>àncora</orth></form>
        &sf;
        <etym>&lat; <mentioned xml:lang="la">ancora</mentioned></etym>
        <sense>
          <def>Ferro che si cala sul fondo perché la barca non segua la corrente.</def>
          <cit><quote>L’àncora del nonno tiene ancóra.</quote></cit>
        </sense>
        <xr>Da non confondere con <ref target="ancora-avverbio">ancóra</ref>.</xr>
      </entry>
      <entry xml:id="ancora-avverbio">
        <form><orth>ancóra</orth><orth type="variant">ancor</orth></form>
        <gramGrp><pos>avverbio</pos></gramGrp>
        <sense>
          <def>Anche adesso; un’altra volta.</def>
          <cit><quote>Il traghetto non si vede ancora.</quote></cit>
        </sense>
        <xr>Da non confondere con <ref target="ancora-nome">àncora</ref>.</xr>
      </entry>
      <entry xml:id="annerire">
        <form><orth>annerire</orth><orth type="variant">annerare</orth></form>
        <gramGrp><pos>verbo</pos></gramGrp>
        <etym>da <mentioned>nero</mentioned>, &lat; <mentioned xml:lang="la">niger</mentioned></etym>
        <sense n="1">
          <def>Rendere nero.</def>
          <cit><quote>Basta una sera di fumo per annerire il vetro della <ref target="lanterna">lanterna</ref>.</quote></cit>
        </sense>
        <sense n="2">
          <usg>letterario</usg>
          <def>Farsi scuro.</def>
          <cit><quote>Guardavamo il fiume annerare<note>La forma in <mentioned>-are</mentioned> &egrave; antica.</note> sotto i salici.</quote></cit>
        </sense>
      </entry>
      <entry xml:id="citta">
        <form><orth>citt&agrave;</orth><orth type="variant">cittade</orth></form>
        &sf;
        <etym>&lat; <mentioned xml:lang="la">civitas</mentioned></etym>
        <sense>
          <def>Luogo dove le case sono tante che il fiume deve chiedere permesso.</def>
          <cit><quote>In citt&agrave; hanno tre ponti e nessuno che sappia remare.</quote></cit>
        </sense>
        <xr>&vedi; <ref target="ponte">ponte</ref>.</xr>
      </entry>
      <entry xml:id="fiume">
        <form><orth>fiume</orth></form>
        &sm;
        <etym>&lat; <mentioned xml:lang="la">flumen</mentioned></etym>
        <sense n="1">
          <def>Acqua che scorre tutto l’anno fra due rive.</def>
          <cit><quote>Il fiume divide i campi e unisce i mercati.</quote></cit>
          <cit type="translation" xml:lang="la"><quote>Flumen agros dividit, fora coniungit.</quote></cit>
        </sense>
        <sense n="2">
          <usg>figurato</usg>
          <def>Grande quantit&agrave;.</def>
          <cit><quote>Per un soldo di pedaggio, un fiume di lamenti.</quote></cit>
        </sense>
        <xr>&vedi; <ref target="acqua">acqua</ref>, <ref target="traghetto">traghetto</ref>.</xr>
      </entry>
      <entry xml:id="lanterna">
        <form><orth>lanterna</orth></form>
        &sf;
        <etym>&lat; <mentioned xml:lang="la">lanterna</mentioned></etym>
        <sense n="1">
          <def>Piccola casa di vetro in cui la fiamma si ripara dal vento.</def>
          <cit><quote><hi rend="initial">L</hi>ascia la lanterna accesa: qualcuno &egrave; ancora fuori.</quote></cit>
        </sense>
        <sense n="2">
          <usg>marinaresco</usg>
          <def>Faro all’ingresso di un porto.</def>
        </sense>
      </entry>
      <entry xml:id="ponte">
        <form><orth>ponte</orth></form>
        &sm;
        <etym>&lat; <mentioned xml:lang="la">pons</mentioned></etym>
        <sense>
          <def>Strada che passa il fiume senza bagnarsi.</def>
          <cit><quote>Finito il ponte, il barcaiolo imparò a pescare.</quote></cit>
        </sense>
        <xr>&vedi; <ref target="traghetto">traghetto</ref>.</xr>
      </entry>
      <entry xml:id="traghetto">
        <form><orth>traghetto</orth></form>
        &sm;
        <etym>da <mentioned>traghettare</mentioned></etym>
        <sense>
          <def>Barca che va da una riva all’altra e, quando serve, si trova sull’altra.</def>
          <cit><quote>L’ultimo traghetto parte quando si accende la lanterna.</quote></cit>
        </sense>
        <xr>&vedi; <ref target="fiume">fiume</ref>, <ref target="ponte">ponte</ref>.</xr>
      </entry>
    </body>
  </text>
</TEI>
