<!DOCTYPE bib [
  <!ATTLIST author key ID #REQUIRED>
  <!ATTLIST authors are IDREFS #REQUIRED>
]>
<bib>
  <author key="a1"><last>Reed</last></author>
  <author key="a2"><last>Sedge</last></author>
  <author key="a3"><last>Rush</last></author>
  <book><title>Tides</title><authors are="a1"/><price>65.95</price></book>
  <book><title>Knots</title><authors are="a1"/><price>9.50</price></book>
  <book><title>Weirs</title><authors are="a3 a2"/><price>39.95</price></book>
</bib>
