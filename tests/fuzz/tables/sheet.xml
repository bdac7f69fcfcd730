<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c t="inlineStr"><is><t>note</t></is></c></row>
<row r="2"><c s="2"><v>46023.5</v></c><c><f>1+1</f><v>1.625</v></c><c t="str"><v>a"b</v></c></row>
<row><c s="4"><v>1.5</v></c><c s="3"><v>2E-2</v></c><c t="e"><v>#N/A</v></c></row><row><c t="b"><v>1</v></c><c><f/></c></row>
</sheetData><mergeCells><mergeCell ref="B2:C3"/></mergeCells></worksheet>
