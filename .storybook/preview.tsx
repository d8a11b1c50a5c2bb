import type { Preview, StoryContext } from '@storybook/react-vite'
import { type ComponentProps, lazy, Suspense } from 'react'
import { RowbindProvider } from 'rowbind/react'
import 'rowbind/styles.css'
import './preview.css'
import { tidyProps } from './props-table.js'

// What only docs pages need is loaded on demand, so that a story on its own opens quickly.
const Container = lazy(async () => ({ default: (await import('./docs-page.js')).Container }))
const Page = lazy(async () => ({ default: (await import('./docs-page.js')).Page }))

const choice = <const Icon extends string>(title: string, icon: Icon, items: string[]) => ({
  description: title,
  toolbar: { title, icon, items, dynamicTitle: true },
})

const preview: Preview = {
  tags: ['autodocs'],
  globalTypes: {
    theme: choice('Theme', 'contrast', ['light', 'dark']),
    locale: choice('Locale', 'globe', ['en-US', 'en-GB', 'de-DE', 'fr-FR', 'hi-IN', 'ja-JP', 'ar-EG']),
    density: choice('Density', 'component', ['comfortable', 'compact']),
    direction: choice('Direction', 'transfer', ['ltr', 'rtl']),
  },
  initialGlobals: { theme: 'light', locale: 'en-US', density: 'comfortable', direction: 'ltr' },
  argTypesEnhancers: [tidyProps],
  parameters: {
    layout: 'fullscreen',
    controls: { disableSaveFromUI: true },
    options: {
      // prettier-ignore
      storySort: {
        order: [
          'Introduction',
          'Recipes', [
            'A bound text box', 'Master-detail', 'Many-to-many', 'Plain arrays', 'An existing REST API',
            'Validation with zod', 'A third-party input', 'Conflicts', 'Filter expressions',
          ],
          'Controls', [
            'TextBox', 'NumberBox', 'DateBox', 'CheckBox', 'Label', 'ComboBox', 'ListBox', 'RadioGroup',
            'CheckedListBox', 'BindingNavigator', 'DataForm', 'EditDialog', 'ErrorSummary', 'RowbindProvider',
          ],
          'Grid', ['DataGrid', 'Data', 'Columns', 'Rows', 'Editing', 'Finding', 'Master-detail', 'Styles', 'Remote'],
          'Entry', 'Studio',
          'Tools', ['ConflictDialog', 'DraftNotice', 'ExportButton', 'ImportDialog', 'DataSetInspector'],
        ],
      },
    },
    docs: {
      container: (props: ComponentProps<typeof Container>) => (
        <Suspense>
          <Container {...props} />
        </Suspense>
      ),
      story: { inline: true },
      page: () => <Page />,
      source: {
        type: 'code',
        language: 'tsx',
        transform: async (_code: string, { parameters, id, args }: StoryContext) =>
          (await import('./shown-source.js')).shownSource(parameters.fileName, id, args),
      },
    },
  },
  decorators: [
    (Story, { globals: { theme, locale, density, direction }, parameters, viewMode }) => (
      <RowbindProvider {...{ theme, locale, density, direction }}>
        <div className="rb-page story" data-view={viewMode}>
          <div style={{ maxWidth: parameters.width }}>
            <Story />
          </div>
        </div>
      </RowbindProvider>
    ),
  ],
}

export default preview
