import { readdirSync, readFileSync } from 'node:fs'

/** A fenced listing. */
export interface Listing {
  readonly page: string
  readonly language: string
  /** The page's line, from 1, on which the code starts. */
  readonly line: number
  readonly code: string
}

export interface Page {
  readonly path: string
  readonly text: string
  /** The text with its listings blanked, so that lines keep their numbers. */
  readonly prose: string
  readonly listings: readonly Listing[]
}

const FENCE = /^[ >]*(`{3,}|~{3,}) *(\w*).*\n([\s\S]*?)^[ >]*\1$/gm

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length

export function parsePage(path: string, source: string): Page {
  const text = source.replaceAll('\r\n', '\n')
  const listings = [...text.matchAll(FENCE)].map(({ 2: language, 3: code, index }) => ({
    page: path,
    language,
    line: lineAt(text, index) + 1,
    code,
  }))
  return { path, text, listings, prose: text.replace(FENCE, (listing) => listing.replace(/./g, '')) }
}

export function readPage(path: string): Page {
  return parsePage(path, readFileSync(path, 'utf8'))
}

/** The README, and then every page under docs/. */
export function readManual(): Page[] {
  const names = readdirSync('docs').filter((name) => name.endsWith('.md'))
  return ['README.md', ...names.map((name) => `docs/${name}`)].map(readPage)
}

/** Links and images that stay in the repository. */
export function relativeLinks({ prose }: Page): { target: string; line: number }[] {
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(({ 1: target, index }) => ({
    target,
    line: lineAt(prose, index),
  }))
}

/** The anchors that GitHub gives to headings. */
export function anchors({ prose }: Page): string[] {
  return [...prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}
