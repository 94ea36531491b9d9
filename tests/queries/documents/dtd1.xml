<!DOCTYPE Person [
<!ELEMENT Person (firstname, secondname)>
<!ELEMENT firstname (#PCDATA)>
<!ELEMENT secondname (#PCDATA)>
]>
<Person><firstname>Maud</firstname><secondname>Reed</secondname></Person>
