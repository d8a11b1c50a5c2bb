import { RadioGroup } from 'rowbind/react'
import { noControl, state } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/RadioGroup',
  component: RadioGroup,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 400 },
  args: { state: 'normal', field: 'Service' },
  argTypes: {
    state,
    field: noControl,
    displayMember: noControl,
    valueMember: noControl,
    value: noControl,
    movesPosition: noControl,
  },
}

export function Basic(args: { field: 'Service' }) {
  const { orders } = useSample()
  return <RadioGroup source={orders} dataSource={['Standard', 'Express', 'Overnight']} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }
