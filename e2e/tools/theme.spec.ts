import { build } from 'vite'
import { expect, test } from '../support/test.js'

const [LIGHT, DARK] = ['rgb(246, 247, 249)', 'rgb(18, 21, 27)']

/** The theme as an application's production build has it. */
async function minifiedTheme() {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input: 'src/components/parts/theme.css' } },
  })
  return output.find(({ fileName }) => fileName.endsWith('.css')).source
}

for (const [colorScheme, own] of [
  ['light', LIGHT],
  ['dark', DARK],
]) {
  test(`minified themes nest and can be overridden, on a ${colorScheme} system`, async ({ page }) => {
    await page.emulateMedia({ colorScheme })
    await page.setContent(`
      <style>.brand { --rb-page: rgb(1, 2, 3) }</style>
      <style>${await minifiedTheme()}</style>
      <div class="rb-page">
        <div class="rb-page" data-rb-theme="dark"><div class="rb-page" data-rb-theme="light"></div></div>
        <div class="brand" data-rb-theme="dark"><div class="rb-page"></div></div>
      </div>`)
    const styles = (name) =>
      page
        .locator('.rb-page')
        .evaluateAll((all, name) => all.map((each) => getComputedStyle(each)[name]), name)
    expect(await styles('backgroundColor')).toEqual([own, DARK, LIGHT, 'rgb(1, 2, 3)'])
    expect(await styles('colorScheme')).toEqual([colorScheme, 'dark', 'light', 'dark'])
    for (const [theme, colour] of Object.entries({ light: LIGHT, dark: DARK })) {
      await page.locator('html').evaluate((html, theme) => html.setAttribute('data-rb-theme', theme), theme)
      expect((await styles('backgroundColor'))[0]).toBe(colour)
    }
  })
}
