// A DataSet service, as plain XML and as SOAP. It lets anyone in, so put your own sign-in before it.
using System.Data;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Serialization;

XNamespace soap = "http://schemas.xmlsoap.org/soap/envelope/";
var shop = new Shop();
var app = WebApplication.Create(args);

app.MapGet("/shop/GetShop", () => Reply(Write("DataSet", shop.Fill())));
app.MapPost("/shop/Save", async (HttpRequest request) =>
    Reply(Write("DataSet", shop.Save(Read(await Body(request))))));

// The same two operations in the envelopes of an ASMX service.
app.MapPost("/Shop.asmx", async (HttpRequest request) =>
{
    var call = (await Body(request)).Element(soap + "Body").Elements().First();
    XElement Envelope(XElement body) => new(soap + "Envelope", new XElement(soap + "Body", body));
    try
    {
        var result = call.Name.LocalName == "Save" ? shop.Save(Read(call.Elements().First())) : shop.Fill();
        return Reply(Envelope(new XElement(call.Name + "Response", Write(call.Name + "Result", result))));
    }
    catch (Exception error) when (error is DataException or ArgumentException)
    {
        return Reply(Envelope(new XElement(soap + "Fault", new XElement("faultstring", error.Message))), 500);
    }
});

app.Run();

static async Task<XElement> Body(HttpRequest request) =>
    await XElement.LoadAsync(request.Body, LoadOptions.PreserveWhitespace, request.HttpContext.RequestAborted);

// The schema that comes with the changes is passed over: a caller does not get to choose the types.
static DataSet Read(XElement element)
{
    var changes = Shop.Empty();
    changes.EnforceConstraints = false;
    changes.ReadXml(new StringReader(Text(element.Elements().Last())), XmlReadMode.DiffGram);
    return changes;
}

// A schema and then a DiffGram, which is how a web service sends a DataSet.
static XElement Write(XName name, DataSet dataSet)
{
    var document = new XDocument();
    using (var writer = document.CreateWriter())
    {
        writer.WriteStartElement(name.LocalName, name.NamespaceName);
        ((IXmlSerializable)dataSet).WriteXml(writer);
        writer.WriteEndElement();
    }
    return document.Root;
}

static IResult Reply(XElement element, int status = 200) =>
    Results.Text(Text(element), "text/xml; charset=utf-8", statusCode: status);

static string Text(XElement element)
{
    var text = new StringWriter();
    // By default a writer would change the line ends inside values.
    var settings = new XmlWriterSettings { OmitXmlDeclaration = true, NewLineHandling = NewLineHandling.Entitize };
    using (var writer = XmlWriter.Create(text, settings)) element.Save(writer);
    return text.ToString();
}
