import { DataSet, RestAdapter } from 'rowbind'
import { ODataTransport } from 'rowbind/odata'
import { edmx } from '../../../test/odata/stand-in.js'

export const url = 'http://127.0.0.1/odata'

export const metadata = edmx(`
  <EnumType Name="Status"><Member Name="draft"/><Member Name="posted"/></EnumType>
  <TypeDefinition Name="Code" UnderlyingType="Edm.String" MaxLength="5"/>
  <ComplexType Name="Address"><Property Name="City" Type="Edm.String"/></ComplexType>
  <EntityType Name="Party" Abstract="true"><Key><PropertyRef Name="Code"/></Key>
    <Property Name="Code" Type="S.Code" Nullable="false"/></EntityType>
  <EntityType Name="Customer" BaseType="S.Party">
    <Property Name="Name" Type="Edm.String" MaxLength="max"/><Property Name="Address" Type="S.Address"/>
    <Property Name="Logo" Type="Edm.Stream"/>
    <NavigationProperty Name="Orders" Type="Collection(S.Order)" Partner="Customer"/>
    <NavigationProperty Name="Friends" Type="Collection(S.Customer)"/></EntityType>
  <EntityType Name="KeyCustomer" BaseType="S.Customer"><Property Name="Rank" Type="Edm.Int32"/></EntityType>
  <EntityType Name="Order"><Key><PropertyRef Name="ID"/></Key>
    <Property Name="ID" Type="Edm.Int64" Nullable="false"/>
    <Property Name="Customer_Code" Type="S.Code"/><Property Name="ShipName" Type="Edm.String" MaxLength="40"/>
    <Property Name="Freight" Type="Edm.Decimal" Precision="32" Scale="4"/><Property Name="Weight" Type="Edm.Double"/>
    <Property Name="Day" Type="Edm.Date"/><Property Name="Status" Type="S.Status" DefaultValue="draft"/>
    <Property Name="Rush" Type="Edm.Boolean"/><Property Name="At" Type="Edm.TimeOfDay"/>
    <Property Name="Lead" Type="Edm.Duration"/><Property Name="Seal" Type="Edm.Binary"/>
    <Property Name="ChangedAt" Type="Edm.DateTimeOffset"><Annotation Term="Core.Computed"/></Property>
    <NavigationProperty Name="Customer" Type="S.Customer">
      <ReferentialConstraint Property="Customer_Code" ReferencedProperty="Code"/></NavigationProperty>
    <NavigationProperty Name="Lines" Type="Collection(S.Line)" Partner="Order"><OnDelete Action="Cascade"/></NavigationProperty>
  </EntityType>
  <EntityType Name="Line"><Key><PropertyRef Name="OrderID"/><PropertyRef Name="No"/></Key>
    <Property Name="OrderID" Type="Edm.Int64" Nullable="false"/><Property Name="No" Type="Edm.Int16" Nullable="false"/>
    <Property Name="Quantity" Type="Edm.Int32" Nullable="false" DefaultValue="1"/>
    <NavigationProperty Name="Order" Type="S.Order"><ReferentialConstraint Property="OrderID" ReferencedProperty="ID"/></NavigationProperty>
  </EntityType>
  <Function Name="Late"><Parameter Name="note" Type="Edm.String"/><ReturnType Type="Collection(S.Order)"/></Function>
  <Action Name="Ship" IsBound="true"><Parameter Name="it" Type="S.Order"/>
    <Parameter Name="fee" Type="Edm.Decimal" Nullable="false"/><ReturnType Type="Edm.Int64"/></Action>
  <EntityContainer Name="All">
    <EntitySet Name="Customers" EntityType="S.Customer"/><EntitySet Name="Orders" EntityType="S.Order"/>
    <EntitySet Name="Lines" EntityType="S.Line"/><Singleton Name="Me" Type="S.Customer"/>
    <FunctionImport Name="Late" Function="S.Late" EntitySet="Orders"/></EntityContainer>
  <Annotations Target="S.Order/ID"><Annotation Term="Core.Computed" Bool="true"/></Annotations>`)

/** A data set with the service's tables, and a service that gives the replies which a test queues. */
export async function connect(options = {}) {
  const [requests, replies] = [[], []]
  const fetch = async (address, init) => {
    const request = { ...init, address, path: decodeURIComponent(address.slice(url.length + 1)) }
    requests.push(request)
    const next = replies.shift() ?? { value: [] }
    const reply = typeof next === 'function' ? next(request) : next
    if (reply instanceof Error) throw reply
    return reply instanceof Response ? reply : Response.json(reply)
  }
  const ds = new DataSet()
  const transport = new ODataTransport({ url, metadata, fetch, batch: 'json', ...options })
  const adapter = new RestAdapter(ds, { transport, retry: { delay: 1 } })
  await adapter.fillSchema()
  return { ds, ...ds.tables, adapter, requests, replies }
}
