<!DOCTYPE root [
<!ELEMENT root (ele1 | ele2)>
<!ELEMENT ele1 (#PCDATA)>
<!ELEMENT ele2 (#PCDATA)>
]>
<root><ele2>two</ele2></root>
