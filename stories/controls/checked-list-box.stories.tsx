import { CheckedListBox, useBindingSource } from 'rowbind/react'
import { noControl, oneOf, state } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/CheckedListBox',
  component: CheckedListBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal' },
  argTypes: { state, displayMember: oneOf('Name', 'TagID'), valueMember: noControl },
}

export function Basic(args: object) {
  const { ds, orders } = useSample()
  const tags = useBindingSource(orders, { through: 'OrderLinks', to: 'TagLinks' })
  return <CheckedListBox source={tags} dataSource={ds.tables.Tags} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** A message of your own. */
export const WithError = { args: { error: 'Tick at least three' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }
