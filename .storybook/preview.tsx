import type { Preview } from '@storybook/react-vite'
import { RowbindProvider } from 'rowbind/react'
import 'rowbind/styles.css'

const choice = (title: string, items: string[]) => ({ toolbar: { title, items, dynamicTitle: true } })

const preview: Preview = {
  globalTypes: {
    theme: choice('Theme', ['light', 'dark']),
    density: choice('Density', ['comfortable', 'compact']),
    direction: choice('Direction', ['ltr', 'rtl']),
  },
  initialGlobals: { theme: 'light', density: 'comfortable', direction: 'ltr' },
  parameters: { layout: 'fullscreen' },
  decorators: [
    (Story, { globals, viewMode }) => (
      <RowbindProvider theme={globals.theme} density={globals.density} direction={globals.direction}>
        <div
          className="rb-page"
          style={{ padding: 24, minHeight: viewMode === 'story' ? '100vh' : undefined }}
        >
          <Story />
        </div>
      </RowbindProvider>
    ),
  ],
}

export default preview
