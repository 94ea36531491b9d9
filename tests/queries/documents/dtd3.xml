<!DOCTYPE root [
<!ELEMENT root (empty_element)>
<!ELEMENT empty_element EMPTY>
]>
<root><empty_element/></root>
