import * as vscode from 'vscode';
import { DEBUG_TYPE, STOP_EVENT, type StopEventBody } from '../../../debugger/src/adapter/protocol';
import { registerLaunching } from './launching';
import { registerPeripheralCommands } from './peripheral-commands';
import { PeripheralsView } from './peripherals-view';
import { StopAnnotation } from './stop-annotation';

export function activateDebugging(context: vscode.ExtensionContext): void {
  const peripherals = new PeripheralsView();
  const annotation = new StopAnnotation();
  context.subscriptions.push(
    ...registerLaunching(context),
    ...registerPeripheralCommands(),
    peripherals,
    annotation,
    vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (session.type !== DEBUG_TYPE || event !== STOP_EVENT) return;
      const stop = body as StopEventBody;
      annotation.show(stop);
      void peripherals.show(session, stop.peripheral);
    }),
    vscode.debug.onDidChangeActiveDebugSession((session) => {
      if (session?.type === DEBUG_TYPE) void peripherals.refresh(session);
    }),
    vscode.debug.onDidTerminateDebugSession((session) => {
      if (session.type !== DEBUG_TYPE) return;
      annotation.show(undefined);
      peripherals.forget(session);
    }),
  );
}
