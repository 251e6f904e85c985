import { accessViewSchema, type AccessView } from '@daybook/contract';
import { Controller, Get, Req } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { refusalDocumentation } from '../http/openapi';
import { callerOf } from './gate';

@Controller('v1')
export class AccessController {
  @Get('access')
  @ApiOperation({
    operationId: 'GetAccess',
    summary: "Show the caller's name and scopes",
    description: 'Scopes: none.',
  })
  @ApiTags('access')
  @ApiResponse({ status: 200, description: 'The answer.', schema: accessViewSchema.json })
  @refusalDocumentation
  show(@Req() request: FastifyRequest): AccessView {
    const { actor, scopes } = callerOf(request);
    return { actor, scopes };
  }
}
