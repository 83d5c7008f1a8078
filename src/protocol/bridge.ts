import type { Failure, Progress } from '../engine'
import type { Location, OpenedDataset, Source } from './replies'
import type { RequestName, RequestOf } from './requests'

export const channels = { request: 'request', drop: 'drop', event: 'event' } as const

/** Errors lose their fields when they cross processes, so failure is a value. */
export type Outcome<Value> = { value: Value } | { failure: Failure }

/** What a menu item asks of the window. */
export type Command =
  | 'start'
  | 'paste'
  | 'new-sheet'
  | 'reload'
  | 'undo'
  | 'redo'
  | 'fit'
  | 'cancel'
  | 'compare'
  | 'export-pdf'
  | 'export-csv'
  | 'export-data'
  | 'export'
  | 'new-project'
  | 'save'
  | 'save-as'
  | 'quit'
  | 'help'

export type AppEvent =
  | { kind: 'progress'; job: string; progress: Progress }
  | { kind: 'command'; command: Command }
  | { kind: 'opened'; source: Source }
  | { kind: 'project'; location: Location; datasets: OpenedDataset[] }
  | { kind: 'failure'; failure: Failure }

export interface Bridge {
  /** Gives the `Outcome` as JSON: the bridge copies objects one by one, which would stall the window on a large report. */
  request<Name extends RequestName>(name: Name, input: RequestOf<Name>): Promise<string>
  openDropped(file: File): void
  listen(listener: (event: AppEvent) => void): void
}
