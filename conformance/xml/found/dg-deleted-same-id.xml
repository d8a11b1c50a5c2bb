<diffgr:diffgram xmlns:msdata="urn:schemas-microsoft-com:xml-msdata" xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1">
  <Shop />
  <diffgr:before>
    <Customers diffgr:id="Customers1" msdata:rowOrder="0">
      <Code>ACORN</Code>
      <Name>Acorn Foods</Name>
      <City>London</City>
    </Customers>
    <Customers diffgr:id="Customers2" msdata:rowOrder="1">
      <Code>BISTR</Code>
      <Name>Bistro Élan</Name>
    </Customers>
    <Customers diffgr:id="Customers3" msdata:rowOrder="2">
      <Code>CAFEM</Code>
      <Name>Café Müller</Name>
      <City>München</City>
    </Customers>
    <Orders diffgr:id="Orders2" msdata:rowOrder="0">
      <Id>1</Id>
      <Code>ACORN</Code>
      <Placed>2024-01-15T00:00:00+00:00</Placed>
      <Freight>32.38</Freight>
    </Orders>
    <Orders diffgr:id="Orders2" msdata:rowOrder="1">
      <Id>2</Id>
      <Code>BISTR</Code>
      <Placed>2024-02-29T14:30:00+00:00</Placed>
    </Orders>
    <Orders diffgr:id="Orders3" msdata:rowOrder="2">
      <Id>3</Id>
      <Code>ACORN</Code>
      <Freight>0</Freight>
    </Orders>
    <Order_x0020_Details diffgr:id="Order Details1" msdata:rowOrder="0">
      <OrderId>1</OrderId>
      <Line>1</Line>
      <Product>Tea</Product>
      <Qty>10</Qty>
    </Order_x0020_Details>
    <Order_x0020_Details diffgr:id="Order Details2" msdata:rowOrder="1">
      <OrderId>2</OrderId>
      <Line>1</Line>
      <Product>Rye</Product>
      <Qty>5</Qty>
    </Order_x0020_Details>
    <Order_x0020_Details diffgr:id="Order Details3" msdata:rowOrder="2">
      <OrderId>1</OrderId>
      <Line>2</Line>
      <Product>Jam</Product>
    </Order_x0020_Details>
  </diffgr:before>
</diffgr:diffgram>
