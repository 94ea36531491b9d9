<dictionary>
<entry id="e1"><form>BARCHINO</form><sense>Vedi <xr>BARCHETTA</xr>.</sense></entry>
<entry id="e2"><form>BARCHETTA</form><sense>Piccola barca, detta anche <xr>BARCHINO</xr>. E va a remi.</sense></entry>
<entry id="e3"><form>IMBRUNIRE</form><sense>In signific. pass. vale farsi scuro; in signific. att. e pass. no.</sense></entry>
<entry id="e4"><form>IMBRUNARE</form><sense>Lo stesso, in citt&agrave;.</sense></entry>
<entry id="e5"><form>Barchino!</form><sense>Grido dei traghettatori.</sense></entry>
</dictionary>
