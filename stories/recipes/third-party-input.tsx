import { Slider } from '@base-ui/react/slider'
import { useId } from 'react'
import { defineSchema } from 'rowbind'
import { BindingNavigator, DataGrid, type Field, useBindingSource, useDataSet, useField } from 'rowbind/react'
import './slider.css'

function BoundSlider({ field }: { field: Field<number | null, number> }) {
  const { value, text, caption, error, readOnly, setValue, register } = field
  const errorId = useId()
  return (
    <Slider.Root className="slider" value={value ?? 0} onValueChange={setValue} disabled={readOnly} step={5}>
      <Slider.Label>
        {caption}: {text}
      </Slider.Label>
      <Slider.Control className="slider-control">
        <Slider.Track className="slider-track">
          <Slider.Indicator className="slider-fill" />
          {/* With `register`, a commit that this field holds up brings the focus here. */}
          <Slider.Thumb className="slider-thumb" inputRef={register} aria-describedby={errorId} />
        </Slider.Track>
      </Slider.Control>
      <div id={errorId} className="slider-error" role="alert">
        {error}
      </div>
    </Slider.Root>
  )
}

const sale = defineSchema({
  tables: {
    Offers: {
      columns: {
        Product: { type: 'string' },
        Price: { type: 'decimal', scale: 2 },
        Discount: {
          type: 'int32',
          defaultValue: 0,
          validate: (percent) => (percent <= 75 ? null : 'The greatest discount is 75%'),
        },
        Now: { type: 'decimal', scale: 2, expression: 'Price * (100 - Discount) / 100' },
      },
    },
  },
})

export function Offers() {
  const ds = useDataSet(sale, ({ tables }) =>
    tables.Offers.load([
      { Product: 'Kettle', Price: 40, Discount: 25 },
      { Product: 'Teapot', Price: '18.5', Discount: 10 },
    ]),
  )
  const offers = useBindingSource(ds, 'Offers')
  const discount = useField(offers, 'Discount', { format: (percent) => `${percent}%` })
  return (
    <div className="stack">
      <BindingNavigator source={offers} />
      <BoundSlider field={discount} />
      <DataGrid dataSource={offers} aria-label="Offers" />
    </div>
  )
}
