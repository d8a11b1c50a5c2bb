import { GLOBALS_UPDATED } from 'storybook/internal/core-events'
import { addons } from 'storybook/manager-api'
import { themeFor } from './themes.js'

// Storybook's shortcuts include plain digits, which would take the focus from a grid cell that is being typed over.
addons.setConfig({ theme: themeFor({}), ui: { enableShortcuts: false } })

addons.register('rowbind/theme', (api) => {
  api.on(GLOBALS_UPDATED, ({ globals }) => api.setOptions({ theme: themeFor(globals) }))
})
