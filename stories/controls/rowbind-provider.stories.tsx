import { BindingNavigator, DataForm, RowbindProvider, type RowbindProviderProps } from 'rowbind/react'
import { currency, locale, noControl, state } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/RowbindProvider',
  component: RowbindProvider,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 960 },
  args: { state: 'normal', locale: 'de-DE', strings: { add: 'Neu', delete: 'Löschen', cancel: 'Abbrechen' } },
  argTypes: { state, locale, currency, children: noControl, strings: { control: 'object' } },
}

/** Providers nest, so what this one leaves out comes from Storybook's toolbar. */
export function Basic(args: RowbindProviderProps) {
  const { orders } = useSample()
  return (
    <RowbindProvider {...args}>
      <div className="rb-page" style={{ display: 'flex', flexDirection: 'column', gap: 16, padding: 16 }}>
        <BindingNavigator source={orders} />
        <DataForm
          source={orders}
          fields={['ShipName', 'CityID', 'OrderDate', 'Freight']}
          overrides={{ Freight: { format: 'C' } }}
        />
      </div>
    </RowbindProvider>
  )
}
