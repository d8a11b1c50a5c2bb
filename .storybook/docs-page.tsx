import {
  Canvas,
  Controls,
  Description,
  DocsContainer,
  type DocsContainerProps,
  DocsContext,
  Source,
  Stories,
  Title,
  useOf,
} from '@storybook/addon-docs/blocks'
import { Fragment, type PropsWithChildren, useCallback, useContext, useSyncExternalStore } from 'react'
import { GLOBALS_UPDATED, STORY_ARGS_UPDATED } from 'storybook/internal/core-events'
import { tidy } from './shown-source.js'
import { themeFor } from './themes.js'

/** What Storybook last sent with `event`. The component renders again with each one. */
function useLast({ channel }: DocsContainerProps['context'], event: string) {
  return useSyncExternalStore(
    useCallback(
      (listener) => {
        channel.on(event, listener)
        return () => channel.off(event, listener)
      },
      [channel, event],
    ),
    () => channel.last(event)?.[0],
  )
}

/** Gives a docs page the toolbar's theme. */
export function Container({ context, children }: PropsWithChildren<DocsContainerProps>) {
  const theme = themeFor(useLast(context, GLOBALS_UPDATED)?.globals ?? {})
  return <DocsContainer {...{ context, theme }}>{children}</DocsContainer>
}

/** The page's first story, with source that follows the controls. */
function Playground() {
  useLast(useContext(DocsContext), STORY_ARGS_UPDATED)
  return <Canvas sourceState="shown" />
}

/** A recipe's page has its `files`, a component's has its props, and any other just its stories. */
export function Page() {
  const { component, parameters } = useOf('meta', ['meta']).preparedMeta
  const files: Record<string, string> | undefined = parameters.files
  return (
    <>
      <Title />
      <Description />
      {files ? (
        <>
          <Canvas sourceState="none" />
          {Object.entries(files).map(([name, code]) => (
            <Fragment key={name}>
              <h3>{name}</h3>
              <Source
                dark
                code={code}
                language={name.endsWith('.css') ? 'css' : 'tsx'}
                transform={name.endsWith('.css') ? (same) => same : tidy}
              />
            </Fragment>
          ))}
        </>
      ) : component ? (
        <>
          <Description of="story" />
          <Playground />
          <Controls />
          <Stories title="More stories" includePrimary={false} />
        </>
      ) : (
        <Stories title={<></>} />
      )}
    </>
  )
}
