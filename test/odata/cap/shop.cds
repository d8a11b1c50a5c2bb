service Shop {
  type Status : String(10) enum { draft; posted };

  entity Customers {
    key Code : String(5);
    Name : String(40) @title: 'Company';
    Orders : Association to many Orders on Orders.Customer = $self;
  }

  entity Orders {
    key ID : UUID;
    ShipName : String(40) @title: 'Ship to';
    Customer : Association to Customers;
    Day : Date;
    Status : Status default 'draft';
    Freight : Decimal(28, 4);
    Weight : Double;
    Serial : Int64;
    Rush : Boolean;
    ChangedAt : Timestamp @odata.etag @cds.on.insert: $now @cds.on.update: $now;
    Lines : Composition of many Lines on Lines.Order = $self;
  }

  entity Lines {
    key ID : UUID;
    Order : Association to Orders;
    Product : String(40);
    Quantity : Integer @assert.range: [1, 999];
  }

  function Named(name : String) returns many Orders;
  action Hurry(order : UUID) returns Integer;
}
