<workbook><workbookPr date1904="1"/><sheet name="A" r:id="rId1"/><sheet name="B" r:id="rId1"/><sheet name="C" r:id="rId5"/><calcPr fullCalcOnLoad="1"/></workbook>
