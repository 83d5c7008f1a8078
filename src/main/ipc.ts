import { isAbsolute } from 'node:path'
import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron'
import { Refusal } from '../engine'
import { channels } from '../protocol/bridge'
import { requestSchemas, type RequestName } from '../protocol/requests'
import type { Context } from './context'
import { handlersFor } from './handlers'
import { openPaths } from './opening'
import { outcomeOf } from './utility/messages'

/** Answers the window, and nothing else, after checking each message against its schema. */
export function answerWindow(context: Context): void {
  const handlers = handlersFor(context)
  const isOurs = (event: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    !context.window.isDestroyed() && event.senderFrame === context.window.webContents.mainFrame

  ipcMain.handle(channels.request, (event, name: RequestName, input: unknown) =>
    outcomeOf(() => {
      const parsed = isOurs(event) && Object.hasOwn(requestSchemas, name) && requestSchemas[name].safeParse(input)
      if (!parsed || !parsed.success)
        throw new Refusal('bad-request', 'Lacuna refused a malformed request of its window.')
      return handlers[name](parsed.data as never)
    }).then((outcome) => JSON.stringify(outcome)),
  )
  ipcMain.on(channels.drop, (event, path: unknown) => {
    if (isOurs(event) && typeof path === 'string' && isAbsolute(path)) void openPaths(context, [path])
  })
}
