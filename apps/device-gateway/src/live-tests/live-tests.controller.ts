import type * as v1 from '@sinew/contracts';
import { LiveTestServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { LiveTestsService } from './live-tests.service.js';

@Implements(LiveTestServiceDefinition)
export class LiveTestsController {
  constructor(private readonly tests: LiveTestsService) {}

  listLiveTests(request: v1.ListLiveTestsRequest, call: Call): Promise<v1.ListLiveTestsResponse> {
    return this.tests.list(request, call);
  }

  getLiveTest({ id }: v1.GetLiveTestRequest, call: Call): Promise<v1.LiveTest> {
    return this.tests.get(id, call);
  }

  exportLiveTestSignal({ id }: v1.ExportLiveTestSignalRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.tests.exportSignal(id, call);
  }

  startLiveTest(request: v1.StartLiveTestRequest, call: Call): Promise<v1.LiveTest> {
    return this.tests.start(request, call);
  }

  finishLiveTest(request: v1.FinishLiveTestRequest, call: Call): Promise<v1.LiveTest> {
    return this.tests.finish(request, call);
  }

  deleteLiveTest({ id }: v1.DeleteLiveTestRequest, call: Call): Promise<v1.LiveTest> {
    return this.tests.remove(id, call);
  }
}
