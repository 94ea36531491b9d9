<!DOCTYPE Person [
<!ELEMENT Person (firstname, secondname, tel_list)>
<!ELEMENT tel_list (tel_number)*>
<!ELEMENT tel_number (#PCDATA)>
<!ELEMENT firstname (#PCDATA)>
<!ELEMENT secondname (#PCDATA)>
]>
<Person><firstname>Maud</firstname><secondname>Reed</secondname><tel_list><tel_number>12</tel_number></tel_list></Person>
