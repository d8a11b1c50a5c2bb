'use client'
import type { ComponentProps, ReactElement } from 'react'
import { foldText } from '../../components/contract.js'
import { StudioIcon } from './studio-icon.js'

/** Tells whether a name has every word that was typed, whatever their case and accents. */
export function searchFor(typed: string): (name: string) => boolean {
  const words = foldText(typed).split(' ')
  return (name) => words.every((word) => foldText(name).includes(word))
}

export function SearchBox({ label, ...rest }: ComponentProps<'input'> & { label: string }): ReactElement {
  return (
    <div className="rb-box rb-studio-search">
      <StudioIcon name="search" />
      <input
        type="search"
        className="rb-input"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        {...rest}
      />
    </div>
  )
}
