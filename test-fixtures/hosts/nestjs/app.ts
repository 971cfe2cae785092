import { Controller, Get } from '@nestjs/common';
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
