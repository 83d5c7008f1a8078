import { join } from 'node:path'
import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron'
import { channels, type AppEvent } from '../protocol/bridge'
import { appAddress } from './pages'
import { leastSize, placeWindow } from './placement'
import type { Preferences } from './preferences'
import { lockedDown } from './security'

const millisecondsAtRest = 500

/** A greater difference between the place asked for and the one given is a move, and no frame. */
const thickestFrame = 64

function rememberPlace(window: BrowserWindow, asked: Rectangle, preferences: Preferences): void {
  // X11 places a window by its frame, but reports where its inside is. Uncorrected, it would creep at each launch.
  let frame = [0, 0]
  window.webContents.once('did-finish-load', () => {
    const { x, y } = window.getNormalBounds()
    const offsets = [x - asked.x, y - asked.y]
    if (offsets.every((offset) => offset >= 0 && offset <= thickestFrame)) frame = offsets
  })
  let timer: NodeJS.Timeout | undefined
  const note = (): void => {
    clearTimeout(timer)
    if (window.isDestroyed() || window.isMinimized() || window.isFullScreen()) return
    const { x, y, width, height } = window.getNormalBounds()
    preferences.change({ place: { x: x - frame[0], y: y - frame[1], width, height }, maximized: window.isMaximized() })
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
  if (process.platform === 'win32') window.setBounds(place)
  if (preferences.values.maximized) window.maximize()
  rememberPlace(window, place, preferences)
  // Closing the window while it loads is no fault.
  const loaded = window.loadURL(appAddress).catch(() => undefined)
  const send = (event: AppEvent): void =>
    void loaded.then(() => window.isDestroyed() || window.webContents.send(channels.event, event))
  return { window, send }
}
