<!DOCTYPE report [
<!ELEMENT report (title, chapter+)>
<!ELEMENT title (#PCDATA | emph)*>
<!ELEMENT chapter (title, intro?, section*)>
<!ELEMENT intro (para+)>
<!ELEMENT section (title, para*)>
<!ATTLIST section shorttitle CDATA #IMPLIED>
<!ELEMENT para (#PCDATA | emph)*>
<!ATTLIST para security (U | C) "U">
<!ELEMENT emph (#PCDATA | emph)*>
]>
<report><title>Locks</title>
<chapter><title>Gates</title><intro><para>Oak lasts.</para><para security="C">Elm too.</para></intro></chapter>
<chapter><title>Water</title>
<section shorttitle="In"><title>Filling</title></section>
<section><title>Waiting</title></section>
<section shorttitle="Out"><title>Draining</title><para>Open one paddle.</para><para>Then <emph>both</emph>.</para></section>
</chapter></report>
