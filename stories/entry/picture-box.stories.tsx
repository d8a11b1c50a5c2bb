import { PictureBox, type PictureBoxProps, useBindingSource } from 'rowbind/react'
import { useStock } from './stock.js'

export default {
  title: 'Entry/PictureBox',
  component: PictureBox,
  render: Basic,
  parameters: { width: 320 },
  args: { maxBytes: 2_000_000, height: 160 },
}

/** Choose a picture, drop one on the box, or paste one while it has the focus. */
export function Basic(args: Pick<PictureBoxProps, 'maxBytes' | 'height' | 'readOnly'>) {
  const { items } = useStock()
  return <PictureBox source={items} field="Photo" {...args} />
}

export function Empty() {
  const items = useBindingSource(useStock().ds, 'Items', { filter: 'ID = 2' })
  return <PictureBox source={items} field="Photo" />
}

export const ReadOnly = { args: { readOnly: true } }
