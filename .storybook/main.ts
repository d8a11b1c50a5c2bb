import type { StorybookConfig } from '@storybook/react-vite'

interface Prop {
  declarations?: { fileName: string }[]
  tags?: object
}

/** Leaves out the hundreds of DOM props, and those that are for rowbind's own use. */
const isPublicProp = ({ declarations = [], tags = {} }: Prop): boolean =>
  declarations.some(({ fileName }) => !fileName.includes('node_modules')) && !('internal' in tags)

// STORIES narrows the build to some files, for a quick run of a few browser tests.
const some = process.env.STORIES

const config: StorybookConfig = {
  framework: {
    name: '@storybook/react-vite',
    options: { builder: { viteConfigPath: '.storybook/vite.config.ts' } },
  },
  stories: some ? [`../stories/${some}.stories.tsx`] : ['../stories/*.mdx', '../stories/**/*.stories.tsx'],
  addons: ['@storybook/addon-docs', '@storybook/addon-a11y'],
  // That entry prints a story's JSX by calling its function again, which gives it a second, unseen data set.
  previewAnnotations: (entries = []) =>
    entries.filter((entry) => !String(entry).includes('entry-preview-docs')),
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  features: {
    // React warns of missing keys and bad nesting only in development, and the tests are to hear of them.
    developmentModeForBuild: process.env.STORIES_REACT === 'development',
    actions: false,
    backgrounds: false,
    interactions: false,
    measure: false,
    outline: false,
    menuOnboardingChecklist: false,
    sidebarOnboardingChecklist: false,
  },
  typescript: {
    // The default reader does not ask the compiler, and so misses inherited and generic props.
    reactDocgen: 'react-docgen-typescript',
    // @ts-expect-error The plugin's declarations are read as CommonJS under NodeNext, which makes this type never.
    reactDocgenTypescriptOptions: {
      include: ['src/{components,react,studio}/**/*.tsx'],
      exclude: ['**/*.test.tsx', '**/*.test-d.tsx', '**/testing/**'],
      shouldExtractLiteralValuesFromEnum: true,
      shouldRemoveUndefinedFromOptional: true,
      shouldIncludePropTagMap: true,
      propFilter: isPublicProp,
    },
  },
}

export default config
