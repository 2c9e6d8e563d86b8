import type * as v1 from '@sinew/contracts';
import { DeviceServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { DevicesService } from './devices.service.js';
import { DeviceOwnership } from './device-ownership.js';
import { WatchService } from './watch.service.js';

@Implements(DeviceServiceDefinition)
export class DevicesController {
  constructor(
    private readonly devices: DevicesService,
    private readonly watching: WatchService,
    private readonly ownership: DeviceOwnership,
  ) {}

  createDevice(request: v1.CreateDeviceRequest, call: Call): Promise<v1.IssuedDevice> {
    return this.devices.create(request, call);
  }

  listDevices(request: v1.ListDevicesRequest, call: Call): Promise<v1.ListDevicesResponse> {
    return this.devices.list(request, call);
  }

  getDevice({ device }: v1.GetDeviceRequest, call: Call): Promise<v1.Device> {
    return this.devices.get(device, call);
  }

  updateDevice(request: v1.UpdateDeviceRequest, call: Call): Promise<v1.Device> {
    return this.devices.update(request, call);
  }

  undoAdaptation({ device }: v1.UndoAdaptationRequest, call: Call): Promise<v1.Device> {
    return this.devices.adapt(device, false, call);
  }

  resumeAdaptation({ device }: v1.ResumeAdaptationRequest, call: Call): Promise<v1.Device> {
    return this.devices.adapt(device, true, call);
  }

  renewDeviceToken({ device }: v1.RenewDeviceTokenRequest, call: Call): Promise<v1.IssuedDevice> {
    return this.devices.renewToken(device, call);
  }

  deleteDevice({ device }: v1.DeleteDeviceRequest, call: Call): Promise<v1.Device> {
    return this.devices.remove(device, call);
  }

  listHeldDevices({ deviceIds }: v1.ListHeldDevicesRequest, call: Call): Promise<v1.ListHeldDevicesResponse> {
    return this.ownership.listHeld(deviceIds, call);
  }

  watchDevice(request: v1.WatchDeviceRequest, call: Call): AsyncIterable<v1.DeviceEvent> {
    return this.watching.watch(request, call);
  }
}
