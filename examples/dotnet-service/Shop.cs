using System.Data;

/// <summary>A DataSet in memory stands in for the database. A save is all or nothing.</summary>
class Shop
{
    readonly Lock gate = new();
    DataSet stored = Empty();
    int lastOrderID = 2;

    public Shop()
    {
        stored.Tables["Orders"].Rows.Add(1, "Harbour Deli", new DateTime(2026, 3, 1, 9, 30, 0));
        stored.Tables["Orders"].Rows.Add(2, "Linden Market");
        stored.Tables["Lines"].Rows.Add(1, 1, 4.50m, 2);
        stored.Tables["Lines"].Rows.Add(2, 1, 18m, 1);
        stored.AcceptChanges();
    }

    public static DataSet Empty()
    {
        var shop = new DataSet("Shop") { Namespace = "urn:shop" };
        var orders = shop.Tables.Add("Orders");
        orders.PrimaryKey = [orders.Columns.Add("OrderID", typeof(int))];
        orders.Columns.Add("ShipName", typeof(string)).MaxLength = 40;
        orders.Columns.Add("OrderDate", typeof(DateTime)).DateTimeMode = DataSetDateTime.Unspecified;
        var lines = shop.Tables.Add("Lines");
        lines.PrimaryKey = [lines.Columns.Add("OrderID", typeof(int)), lines.Columns.Add("ProductID", typeof(int))];
        lines.Columns.Add("UnitPrice", typeof(decimal));
        lines.Columns.Add("Quantity", typeof(short));
        shop.Relations.Add("OrderLines", orders.Columns["OrderID"], lines.Columns["OrderID"]);
        return shop;
    }

    public DataSet Fill()
    {
        lock (gate) return stored.Copy();
    }

    /// <summary>Gives the changes back: with their new keys, or unsaved and with errors on the rows at fault.</summary>
    public DataSet Save(DataSet received)
    {
        var changes = received.GetChanges() ?? received.Clone();
        lock (gate)
        {
            foreach (DataTable table in changes.Tables)
                foreach (DataRow row in table.Rows) Check(row);
            if (changes.HasErrors) return changes;

            // The relation passes each new key on to the order's lines.
            foreach (DataRow order in changes.Tables["Orders"].Rows)
                if (order.RowState == DataRowState.Added) order["OrderID"] = ++lastOrderID;

            // Merge throws if the result breaks a constraint, so it works on a copy.
            var next = stored.Copy();
            next.Merge(changes, preserveChanges: false, MissingSchemaAction.Error);
            next.AcceptChanges();
            stored = next;
        }
        changes.AcceptChanges();
        return changes;
    }

    void Check(DataRow row)
    {
        var isNew = row.RowState == DataRowState.Added;
        var version = isNew ? DataRowVersion.Current : DataRowVersion.Original;
        var key = row.Table.PrimaryKey.Select(column => row[column, version]).ToArray();
        var theirs = stored.Tables[row.Table.TableName].Rows.Find(key);
        bool IsAsRead(DataColumn column) => Equals(row[column, version], theirs[column.ColumnName]);

        if (isNew && theirs != null)
            row.RowError = "There is such a row already.";
        else if (!isNew && (theirs == null || !row.Table.Columns.Cast<DataColumn>().All(IsAsRead)))
            row.RowError = "Someone else has changed or deleted this row.";
        else if (row.RowState != DataRowState.Deleted && row.Table.TableName == "Lines" && row["Quantity"] is short and < 1)
            row.SetColumnError("Quantity", "Order at least one.");
    }
}
