<styleSheet><numFmt numFmtId="164" formatCode="[h]:mm\ &quot;d&quot;_x0.0%;@"/><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>
