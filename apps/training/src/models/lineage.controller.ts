import type * as v1 from '@sinew/contracts';
import { LineageServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { LineageService } from './lineage.service.js';

@Implements(LineageServiceDefinition)
export class LineageController {
  constructor(private readonly lineage: LineageService) {}

  traceRecordings({ recordingIds }: v1.TraceRecordingsRequest, call: Call): Promise<v1.TraceRecordingsResponse> {
    return this.lineage.trace(recordingIds, call);
  }

  markErased({ recordingIds }: v1.MarkErasedRequest, call: Call): Promise<v1.TraceRecordingsResponse> {
    return this.lineage.markErased(recordingIds, call);
  }
}
