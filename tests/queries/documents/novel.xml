<TEI><text><body><div>
<head>Old Maps <hi>In</hi>ked Again</head>
<p><hi>RNLI</hi><note>A lifeboat service.</note> was late, for once, at Dover</p>
<p>The ferry waited. For the   tide.</p>
<ab><lb n="1"/>additis veterum <hi>N</hi>AUTARUM tabulis, rex autem <lb n="2"/>nautarum ex agro</ab>
</div></body></text></TEI>
