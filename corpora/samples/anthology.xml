<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>Seven Lamps</title>
        <author>The Tequyla project</author>
      </titleStmt>
      <publicationStmt>
        <publisher>The Tequyla project</publisher>
        <date when="2026">2026</date>
        <availability><licence>MIT OR Apache-2.0</licence></availability>
      </publicationStmt>
      <sourceDesc><p>Written for the Tequyla project by a language model, translations included. There is no earlier source.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <div type="poem" n="1" xml:lang="grc">
        <head>Ο ΛΎΧΝΟΣ</head>
        <lg>
          <l n="1">Μικρὸς μὲν ὁ λύχνος, μέγας δ’ ὁ ποταμός·</l>
          <l n="2">ἀλλ’ ὁ ξένος οὐ τὸν ποταμὸν ζητεῖ.</l>
          <l n="3">ἐν τῇ νυκτὶ τὸ φῶς λόγος ἐστίν,</l>
          <l n="4">ὁ δὲ λόγος λέγει· ἐλθὲ οἴκαδε.</l>
        </lg>
        <note type="translation" xml:lang="en">The lamp is small and the river great, but it is not the river that the
          stranger seeks. At night the light is a word, and the word says: come home.</note>
      </div>
      <div type="poem" n="2" xml:lang="he">
        <head>נֵר בַּחַלּוֹן</head>
        <lg>
          <l n="1">נֵר קָטָן דּוֹלֵק בַּחַלּוֹן,</l>
          <l n="2">סִירָה שָׁטָה עַל הַנָּהָר.</l>
          <l n="3">שָׁלוֹם לְךָ, אָחִי הָרָחוֹק,</l>
          <l n="4">הַלֶּחֶם חַם וְהַלַּיְלָה קַר.</l>
        </lg>
        <note type="translation" xml:lang="en">A small candle burns in the window; a boat sails on the river. Peace to
          you, my distant brother: the bread is warm and the night is cold.</note>
      </div>
      <div type="poem" n="3" xml:lang="ar">
        <head>الفانوس</head>
        <lg>
          <l n="1">عَلَى ضِفَّةِ النَّهْرِ فَانُوسٌ صَغِيرٌ،</l>
          <l n="2">لَا يَسْأَلُ المُسَافِرَ عَنِ اسْمِهِ.</l>
          <l n="3">يمضي ماء النهر إلى البحر،</l>
          <l n="4">ويبقى الضوء في مكانه.</l>
        </lg>
        <note type="translation" xml:lang="en">On the river bank is a small lantern that does not ask the traveller his
          name. The water of the river goes on to the sea, and the light stays where it is.</note>
      </div>
      <div type="poem" n="4" xml:lang="zh-Hant">
        <head>渡口</head>
        <lg>
          <l n="1">渡口一燈小，</l>
          <l n="2">橋邊夜水長。</l>
          <l n="3">舟人不問姓，</l>
          <l n="4">只問幾年霜。</l>
        </lg>
        <p>河邊有一盞燈，守燈的人每天晚上都在等最後一
          <lb/>班渡船。</p>
        <note type="translation" xml:lang="en">One small lamp at the crossing; by the bridge the night water runs long. The
          boatman does not ask your name, only how many years of frost. By the river there is a lamp,
          and every evening its keeper waits for the last ferry.</note>
      </div>
      <div type="poem" n="5" xml:lang="ja">
        <head>渡し舟</head>
        <lg>
          <l n="1">霧の川</l>
          <l n="2">ランタンひとつ</l>
          <l n="3">舟を待つ</l>
        </lg>
        <p>姉は毎晩、川のほとりに<hi>灯</hi>りをともします。弟がいつ帰って
          <lb/>きてもいいように。</p>
        <note type="translation" xml:lang="en">River in fog: a single lantern waits for the boat. Every night the elder
          sister lights a lamp by the river, so that her brother may come home at any time.</note>
      </div>
      <div type="poem" n="6" xml:lang="de">
        <head>Die Straße zum Fluss</head>
        <lg>
          <l n="1">Die Straße hört am Ufer auf,</l>
          <l n="2">der große Fluss nimmt seinen Lauf.</l>
          <l n="3">Die Fähr&#173;frau grüßt von ferne</l>
          <l n="4">mit ihrer weißen Laterne.</l>
        </lg>
        <p>Auf dem Schild am Steg steht: ENDE DER STRASSE.</p>
        <note type="translation" xml:lang="en">The road stops at the bank; the great river takes its course. The ferrywoman
          waves from afar with her white lantern. The sign on the jetty says: end of the road.</note>
      </div>
      <div type="poem" n="7" xml:lang="fr">
        <head>L’Écluse</head>
        <lg>
          <l n="1">Ma sœur, près de l’écluse, a posé sa lanterne ;</l>
          <l n="2">L’été s’en est allé, la rivière est plus terne.</l>
          <l n="3">Où dort le batelier ? Ici, là-bas, ou loin ?</l>
          <l n="4">Son cœur nai&#x308;f l’ignore, et la flamme en prend soin.</l>
        </lg>
        <note type="translation" xml:lang="en">My sister has set down her lantern by the lock; summer has gone and the
          river is duller. Where does the boatman sleep? Here, there, or far away? Her simple heart
          does not know, and the flame looks after him.</note>
      </div>
    </body>
  </text>
</TEI>
