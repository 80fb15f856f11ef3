import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type DesktopBridge, type DesktopMessage } from '../host/calls.ts';

/** Both ways throw for anything but a real File, so the page cannot make a path up. */
function pathOf(file: File): string {
  if (webUtils) return webUtils.getPathForFile(file);
  // Electron before 29.
  return Object.getOwnPropertyDescriptor(File.prototype, 'path')?.get?.call(file) as string;
}

const bridge: DesktopBridge = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  listen(listener) {
    ipcRenderer.on(CHANNELS.message, (_event, message: DesktopMessage) => listener(message));
  },
  dropped: (files) => ipcRenderer.invoke(CHANNELS.dropped, files.map(pathOf).filter(Boolean)),
};

contextBridge.exposeInMainWorld('dyno08Desktop', bridge);
