import { Offers } from './third-party-input.js'
import source from './third-party-input.tsx?raw'
import styles from './slider.css?raw'

/**
 * `useField` binds any control, here Base UI's slider. It shares the row's edit with the grid, so Cancel takes it
 * back, and past 75% the column's rule keeps you on the row.
 */
export default {
  title: 'Recipes/A third-party input',
  parameters: { files: { 'third-party-input.tsx': source, 'slider.css': styles } },
}

export const Recipe = () => <Offers />
Recipe.tags = ['!dev']
