import { facadeOf } from '@daybook/engine';
import { Injectable } from '@nestjs/common';
import * as operations from './operations';

/** Orders in code. Each command and query is a method of the same name, with the same rules as over REST. */
@Injectable()
export class OrdersFacade extends facadeOf(operations) {}
