import { Hello } from './first-binding.js'
import source from './first-binding.tsx?raw'

/** Two controls share one binding source, so the label follows what you type in the box. */
export default {
  title: 'Recipes/A bound text box',
  parameters: { width: 320, files: { 'first-binding.tsx': source } },
}

export const Recipe = () => <Hello />
Recipe.tags = ['!dev']
