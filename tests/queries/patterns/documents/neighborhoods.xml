<neighborhoods>
  <neighborhood><zip>101</zip><name>Osier</name><population>41000</population></neighborhood>
  <neighborhood><zip>102</zip><name>Osier</name><population>35000</population></neighborhood>
  <neighborhood><zip>103</zip><name>Fen End</name><population>900</population></neighborhood>
  <neighborhood><zip>104</zip><name>Alder</name><population>120000</population></neighborhood>
</neighborhoods>
