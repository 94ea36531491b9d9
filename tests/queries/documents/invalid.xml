<!DOCTYPE list SYSTEM "list.dtd" [<!ENTITY % strict "INCLUDE">]>
<log>
<list>stray<item id="a" kind="odd"/></list>
<list><head/><item id="a" see="zz" size="two words"/><head>x</head></list>
<list><head/></list>
<any><item id="1" version="2" colour="red">text<head/></item></any>
<any><item/></any>
</log>
