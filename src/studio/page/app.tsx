import { type ReactElement, type ReactNode, useEffect, useMemo, useState, useSyncExternalStore } from 'react'
import { useStore } from 'zustand'
import { commitPendingEdits } from '../../binding/contract.js'
import { Alert, Button, Modal, RowbindProvider } from '../../components/contract.js'
import { SettingsContext, useSettings, useStableCallback } from '../../react/contract.js'
import { Designer } from '../designer/designer.js'
import { Explorer } from '../explorer/explorer.js'
import { SaveDialog } from '../parts/save-dialog.js'
import { StudioIcon } from '../parts/studio-icon.js'
import type { FileSaver } from './file-saver.js'
import type { Project } from './project.js'

const DARK = '(prefers-color-scheme: dark)'

function watchScheme(listener: () => void): () => void {
  const query = matchMedia(DARK)
  query.addEventListener('change', listener)
  return () => query.removeEventListener('change', listener)
}

/** The open part and table are in the address, so that a reload comes back to them. */
const remembered = (name: 'part' | 'table'): string | undefined =>
  new URLSearchParams(location.hash.slice(1)).get(name) ?? undefined

function remember(name: 'part' | 'table', value: string): void {
  const state = new URLSearchParams(location.hash.slice(1))
  state.set(name, value)
  history.replaceState(null, '', `#${state}`)
}

function SaveRows({ project, saver }: { project: Project; saver: FileSaver }): ReactElement | null {
  const { isAsking } = useStore(saver.store)
  const [name, setName] = useState(project.session.dataFile)
  if (!isAsking) return null
  return (
    <SaveDialog
      title="Save the rows"
      name={name}
      formats={saver.formats}
      target={project.target}
      contentFor={saver.contentFor}
      onClose={(file) => {
        setName(file ?? name)
        saver.finish(file !== undefined)
      }}
    >
      <p className="rb-studio-hint">
        The file gets the tables and their rows, and none of the layout or formulas of the one that they came
        from.
      </p>
    </SaveDialog>
  )
}

/** Hears only of the errors that no control shows, where a provider's `onError` hears of all. */
function Reporting({
  report,
  children,
}: {
  report(error: unknown): void
  children: ReactNode
}): ReactElement {
  const outer = useSettings()
  const reportError = useStableCallback(
    (error: unknown, isShown?: boolean) => void (isShown || report(error)),
  )
  const settings = useMemo(() => ({ ...outer, reportError }), [outer, reportError])
  return <SettingsContext.Provider value={settings}>{children}</SettingsContext.Provider>
}

export function App({ project }: { project: Project }): ReactElement {
  const { session, dataSet, workspace, fileSaver, target, client } = project
  const isSchema = /\.xsd$/i.test(session.name) && session.kind === 'file'
  const [part, setPart] = useState(
    remembered('part') ?? (isSchema || dataSet.core.tables.count === 0 ? 'Schema' : 'Data'),
  )
  const prefersDark = useSyncExternalStore(watchScheme, () => matchMedia(DARK).matches)
  const [isDark = prefersDark, setDark] = useState<boolean>()
  const [showsNotes, setShowsNotes] = useState(false)
  const [error, setError] = useState<string>()
  const report = (cause: unknown): void => setError(cause instanceof Error ? cause.message : String(cause))
  useEffect(() => {
    const warn = (event: BeforeUnloadEvent): void => void (project.hasUnsavedWork && event.preventDefault())
    addEventListener('beforeunload', warn)
    return () => removeEventListener('beforeunload', warn)
  }, [project])

  const open = (next: string): void => {
    try {
      commitPendingEdits(dataSet.core)
    } catch (cause) {
      return report(cause)
    }
    setError(undefined)
    setPart(next)
    remember('part', next)
  }
  const closeNotes = (): void => setShowsNotes(false)
  return (
    <RowbindProvider
      locale={Intl.NumberFormat().resolvedOptions().locale}
      theme={isDark ? 'dark' : 'light'}
      density="compact"
    >
      <div className="rb-page rb-studio-page">
        <header>
          <h1>
            rowbind <span>studio</span>
          </h1>
          <nav aria-label="Studio">
            {['Data', 'Schema'].map((each) => (
              <button
                key={each}
                type="button"
                aria-current={part === each ? 'page' : undefined}
                onClick={() => open(each)}
              >
                {each}
              </button>
            ))}
          </nav>
          <p translate="no">{session.name}</p>
          {session.readOnly && <span className="rb-badge">Read-only</span>}
          <Button variant="quiet" onClick={() => setShowsNotes(true)}>
            <StudioIcon name="info" />
            Notes ({session.notes.length})
          </Button>
          <button
            type="button"
            className="rb-button"
            data-variant="quiet"
            data-icon-only
            aria-label="Dark theme"
            aria-pressed={isDark}
            onClick={() => setDark(!isDark)}
          >
            <StudioIcon name="theme" />
          </button>
        </header>
        <Alert text={error} onDismiss={() => setError(undefined)} />
        <main>
          <Reporting report={report}>
            {part === 'Schema' ? (
              <Designer
                model={project.designer}
                fileName={session.schemaFile}
                target={target}
                sample={project.sample}
                sqlFor={client.sqlFor}
              />
            ) : (
              <Explorer
                workspace={workspace}
                defaultTable={remembered('table')}
                onTableChange={(name) => remember('table', name)}
              />
            )}
          </Reporting>
        </main>
      </div>
      {fileSaver && <SaveRows project={project} saver={fileSaver} />}
      {showsNotes && (
        <Modal
          title={`Notes on ${session.name}`}
          onAccept={closeNotes}
          onDismiss={closeNotes}
          actions={<Button type="submit">Close</Button>}
        >
          <ul className="rb-studio-notes">
            {session.notes.map((note, i) => (
              <li key={i}>{note}</li>
            ))}
          </ul>
        </Modal>
      )}
    </RowbindProvider>
  )
}
