<schools>
  <school kind="primary"><zip>103</zip><name>St Olave's</name></school>
  <school kind="grammar" boarding="yes"><zip>101</zip><name>Quay</name></school>
</schools>
