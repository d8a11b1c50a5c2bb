using System.Data;
using System.Linq;

/// <summary>The ops that change or describe a schema while there are rows.</summary>
static class SchemaOps
{
    public static void AddColumn(Obj step, DataTable table)
    {
        var column = new DataColumn(step.Text("name"), Values.Types[step.Text("type")]);
        Schema.Define(column, step);
        if (step.Has("expression")) column.Expression = step.Text("expression");
        table.Columns.Add(column);
    }

    public static void ConfigureColumn(Obj step, DataColumn column)
    {
        if (step.Has("caption")) column.Caption = step["caption"] as string;
        else if (step.Has("expression")) column.Expression = step["expression"] as string;
        else if (step.Has("allowNull")) column.AllowDBNull = step.Need<bool>("allowNull");
        else if (step.Has("readOnly")) column.ReadOnly = step.Need<bool>("readOnly");
        else if (step.Has("maxLength")) column.MaxLength = step.Need<int>("maxLength");
        else column.DefaultValue = Values.Decode(step["defaultValue"], column);
    }

    public static void ConfigureTable(Obj step, DataTable table)
    {
        if (step.Has("caseSensitive")) table.CaseSensitive = step.Need<bool>("caseSensitive");
        else table.PrimaryKey = step["primaryKey"] == null ? null : Schema.Columns(table, step.List<string>("primaryKey"));
    }

    public static void AddUnique(Obj step, DataTable table) =>
        table.Constraints.Add(new UniqueConstraint(step.Or<string>("name", null), Schema.Columns(table, step.List<string>("columns"))));

    public static void AddRelation(Obj step, DataSet set) =>
        set.Relations.Add(step.Text("name"), Schema.End(set, step.Need<Obj>("parent")), Schema.End(set, step.Need<Obj>("child")), step.Or("constraint", true));

    public static Obj Describe(DataTable table) => new Obj
    {
        ["columns"] = table.Columns.Cast<DataColumn>().Select(column => new Obj
        {
            ["name"] = column.ColumnName,
            ["caption"] = column.Caption,
            ["allowNull"] = column.AllowDBNull,
            ["readOnly"] = column.ReadOnly,
            ["unique"] = column.Unique,
            ["maxLength"] = column.MaxLength,
            ["expression"] = column.Expression,
            ["defaultValue"] = Values.Encode(column.DefaultValue),
        }).ToArray(),
        ["primaryKey"] = table.PrimaryKey.Select(column => column.ColumnName).ToArray(),
        ["constraints"] = table.Constraints.Cast<Constraint>().Select(constraint => constraint.ConstraintName).ToArray(),
    };
}
