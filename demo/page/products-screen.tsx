import { type ReactElement, useEffect, useState } from 'react'
import { DataGrid, useBindingSource, useSourceState } from 'rowbind/react'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'
import { productColumns } from './columns.js'
import { dataSet, loadUnitsSold } from './data.js'
import { t } from './language.js'
import { Figure } from './shell/figure.js'
import { Icon } from './shell/icon.js'
import { useCommitOnLeave } from './shell/router.js'
import { Toolbar } from './shell/toolbar.js'

export function ProductsScreen(): ReactElement {
  const products = useBindingSource(dataSet, 'Products', { sort: 'ProductName' })
  const [importing, setImporting] = useState(false)
  const mayImport = useSourceState(products, ({ allowEdit }) => allowEdit)
  useCommitOnLeave(products)
  useEffect(loadUnitsSold, [])

  return (
    <>
      <header className="heading">
        <h1>{t('Products')}</h1>
        <div className="actions">
          <button className="rb-button" disabled={!mayImport} onClick={() => setImporting(true)}>
            <Icon name="upload" />
            {t('Import')}
          </button>
          <ExportButton dataSource={products} />
        </div>
        <dl className="figures">
          <Figure label={t('Products')} list={products} of="Count(ProductID)" />
          <Figure label={t('Low on stock')} list={products} of="Sum(IsLow)" />
          <Figure label={t('Stock value')} list={products} of="Sum(StockValue)" format="C0" />
        </dl>
      </header>
      <Toolbar source={products} />
      <div className="products">
        <DataGrid
          dataSource={products}
          caption={t('All products')}
          height="100%"
          quickSearch
          groupBy={['CategoryID']}
          columns={productColumns}
        />
      </div>
      <ImportDialog
        dataSource={products}
        defaultMode="update"
        open={importing}
        onClose={() => setImporting(false)}
      />
    </>
  )
}
