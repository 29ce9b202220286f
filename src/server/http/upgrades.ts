import { IncomingMessage } from 'node:http';

/**
 * Once a server takes WebSockets, Node withholds every request that offers any upgrade. Some REST
 * clients, Java's among them, offer HTTP/2 on each request and expect a plain answer.
 */
export class UpgradesOnlyToWebSocket extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}
