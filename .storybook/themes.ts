import { create } from 'storybook/theming'

const brand = { brandTitle: 'rowbind', fontBase: "system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif" }

const light = create({ ...brand, base: 'light', colorSecondary: '#2456d6' })
const dark = create({
  ...brand,
  base: 'dark',
  appBg: '#12151b',
  appContentBg: '#1a1e26',
  appPreviewBg: '#12151b',
  appBorderColor: '#323947',
  barBg: '#1a1e26',
})

/** Storybook's own look, to go with the theme that the toolbar has chosen. */
export const themeFor = (globals: Record<string, unknown>) => (globals.theme === 'dark' ? dark : light)
