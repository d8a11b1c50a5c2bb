import { useState } from 'react'
import { DataSet, defineSchema } from 'rowbind'
import { DataSetInspector, TextBox, useBindingSource, useDataSet } from 'rowbind/react'
import { readXml, readXmlSchema } from 'rowbind/xml'
import { restarting, storyArg, withoutControls } from '../controls/arg-types.js'
import { loadShop, type Shop, shop } from '../controls/sample.js'

export default { title: 'Tools/DataSetInspector', component: DataSetInspector, decorators: [restarting] }

function loadChangedShop(ds: Shop): void {
  loadShop(ds)
  const { Orders } = ds.tables
  Orders.find(1002)!.Freight = '14'
  Orders.find(1002)!.setColumnError('CityID', 'No carrier goes there')
  Orders.find(1003)!.delete()
  Orders.add({ ShipName: 'Corner Shop' }).rowError = 'Credit is not approved'
}

/** Type in the box, and watch the order's proposed version. */
export function Basic({ hasChanges }: { hasChanges: boolean }) {
  const ds = useDataSet(shop, hasChanges ? loadChangedShop : loadShop)
  return (
    <>
      <TextBox source={useBindingSource(ds, 'Orders')} field="ShipName" style={{ maxWidth: 320 }} />
      <DataSetInspector dataSet={ds} />
    </>
  )
}
Basic.args = { hasChanges: true }
Basic.argTypes = { hasChanges: storyArg('Starts with changed rows and errors.', { control: 'boolean' }) }

const meters = defineSchema({
  tables: { Readings: { columns: { ID: { type: 'int32' }, Value: { type: 'double' } } } },
})

export function MillionRows() {
  const ds = useDataSet(meters, ({ tables }) => {
    tables.Readings.load(Array.from({ length: 1_000_000 }, (_, ID) => ({ ID, Value: (ID % 977) / 4 })))
    tables.Readings.rows.at(654_321)!.Value = -1
  })
  return <DataSetInspector dataSet={ds} />
}
MillionRows.tags = ['!autodocs']
MillionRows.parameters = withoutControls

const XSD = `<xs:schema id="Club" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:msdata="urn:schemas-microsoft-com:xml-msdata">
  <xs:element name="Club" msdata:IsDataSet="true">
    <xs:complexType><xs:choice maxOccurs="unbounded">
      <xs:element name="Members"><xs:complexType><xs:sequence>
        <xs:element name="ID" type="xs:int" />
        <xs:element name="Name" type="xs:string" />
        <xs:element name="Fee" type="xs:decimal" minOccurs="0" />
      </xs:sequence></xs:complexType></xs:element>
    </xs:choice></xs:complexType>
    <xs:unique name="Key" msdata:PrimaryKey="true"><xs:selector xpath=".//Members" /><xs:field xpath="ID" /></xs:unique>
  </xs:element>
</xs:schema>`

const DIFFGRAM = `<diffgr:diffgram xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1">
  <Club>
    <Members diffgr:id="Members1" diffgr:hasChanges="modified"><ID>1</ID><Name>Zoë</Name><Fee>12.50</Fee></Members>
    <Members diffgr:id="Members2" diffgr:hasChanges="inserted"><ID>2</ID><Name>Åke</Name></Members>
  </Club>
  <diffgr:before>
    <Members diffgr:id="Members1"><ID>1</ID><Name>Zoë</Name><Fee>10</Fee></Members>
  </diffgr:before>
</diffgr:diffgram>`

/** A data set that was read from an XSD and a DiffGram. */
export function FromXml() {
  const [ds] = useState(() => {
    const created = new DataSet()
    readXmlSchema(created, XSD)
    readXml(created, new TextEncoder().encode(DIFFGRAM))
    return created
  })
  return <DataSetInspector dataSet={ds} />
}
FromXml.parameters = withoutControls
