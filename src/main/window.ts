import { join } from 'node:path'
import { BrowserWindow, nativeTheme, screen } from 'electron'
import { channels, type AppEvent } from '../protocol/bridge'
import { appAddress } from './pages'
import { leastSize, placeWindow } from './placement'
import type { Preferences } from './preferences'
import { lockedDown } from './security'

const millisecondsAtRest = 500

function rememberPlace(window: BrowserWindow, preferences: Preferences): void {
  let timer: NodeJS.Timeout | undefined
  const note = (): void => {
    clearTimeout(timer)
    if (window.isDestroyed() || window.isMinimized() || window.isFullScreen()) return
    preferences.change({ place: window.getNormalBounds(), maximized: window.isMaximized() })
  }
  const noteSoon = (): void => {
    clearTimeout(timer)
    timer = setTimeout(note, millisecondsAtRest)
  }
  window.on('move', noteSoon).on('resize', noteSoon).on('close', note)
}

export function openWindow(preferences: Preferences): { window: BrowserWindow; send(event: AppEvent): void } {
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea)
  const place = placeWindow(screens, preferences.values.place)
  const window = new BrowserWindow({
    ...place,
    // A small screen at 150% has less room than the least size.
    minWidth: Math.min(leastSize.width, place.width),
    minHeight: Math.min(leastSize.height, place.height),
    title: 'Lacuna',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15181c' : '#ffffff',
    webPreferences: { ...lockedDown, preload: join(__dirname, '../preload/index.js') },
  })
  // Windows scales the first size by the main screen's factor, though the window be on another.
  window.setBounds(place)
  if (preferences.values.maximized) window.maximize()
  rememberPlace(window, preferences)
  // Closing the window while it loads is no fault.
  const loaded = window.loadURL(appAddress).catch(() => undefined)
  const send = (event: AppEvent): void =>
    void loaded.then(() => window.isDestroyed() || window.webContents.send(channels.event, event))
  return { window, send }
}
