import type * as v1 from '@sinew/contracts';
import { AdaptationServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { AdaptationsService } from './adaptations.service.js';

@Implements(AdaptationServiceDefinition)
export class AdaptationsController {
  constructor(private readonly adaptations: AdaptationsService) {}

  listAdaptations({ device }: v1.ListAdaptationsRequest, call: Call): Promise<v1.ListAdaptationsResponse> {
    return this.adaptations.list(device, call);
  }

  revertAdaptation(request: v1.RevertAdaptationRequest, call: Call): Promise<v1.ListAdaptationsResponse> {
    return this.adaptations.revert(request, call);
  }

  forgetAdaptations({ device }: v1.ForgetAdaptationsRequest, call: Call): Promise<v1.ListAdaptationsResponse> {
    return this.adaptations.forget(device, call);
  }

  cueAdaptation(request: v1.CueAdaptationRequest, call: Call): Promise<v1.Adaptation> {
    return this.adaptations.cue(request, call);
  }
}
