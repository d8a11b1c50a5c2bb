import type { Decorator } from '@storybook/react-vite'
import type { State } from './sample.js'

export const oneOf = (...options: unknown[]) => ({ control: 'select', options }) as const

/** For a prop that a control could set, but to no effect in this story. */
export const noControl = { control: false } as const

/** An arg that sets the story up, and is no prop of its component. */
export const storyArg = (description: string, control: object) => ({
  ...control,
  description,
  table: { category: 'This story' },
})

export const state = storyArg(
  'The binding source: with rows, without any, with an error from a server, read-only, or locked until Edit.',
  oneOf(...(['normal', 'empty', 'error', 'readOnly', 'explicitEdit'] satisfies State[])),
)

export const locale = oneOf('en-US', 'en-GB', 'de-DE', 'fr-FR', 'hi-IN', 'ja-JP', 'ar-EG')
export const currency = oneOf('USD', 'EUR', 'GBP', 'JPY')
export const numberFormat = oneOf('C', 'C0', 'N2', 'N0', 'P1', '#,##0.0')

/** For the controls that choose one of the cities. */
export const cityChoice = {
  state,
  field: noControl,
  displayMember: oneOf('Name', 'CityID'),
  valueMember: noControl,
  value: noControl,
  movesPosition: noControl,
}

/** The parameters of a story that ignores its component's args. */
export const withoutControls = { controls: { disable: true } }

/** Starts the story again when an arg changes, for args that are read only once. */
export const restarting: Decorator = (Story, { args }) => <Story key={JSON.stringify(args)} />
