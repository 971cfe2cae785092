import { Controller, Get } from '@nestjs/common';
import { OnEvent } from '@nestjs/event-emitter';
import { WebSocketGateway } from '@nestjs/websockets';
import { Cron } from '@nestjs/schedule';

@Controller()
export class Reports {
  @Get(':id')
  async find(id: string) { // host-caught
    return JSON.parse(id);
  }

  @Cron('0 * * * *')
  refresh() { // unguarded
    this.find('all');
  }
}

@WebSocketGateway()
export class Presence {
  async handleDisconnect() { // unguarded
    await fetch(process.title);
  }

  @OnEvent('left')
  async count() { // host-caught
    await fetch(process.title);
  }

  @OnEvent('left', { suppressErrors: false })
  async release() { // unguarded
    await fetch(process.title);
  }
}
