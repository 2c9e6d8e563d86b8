import { Module } from '@nestjs/common';
import { AdaptationStore } from './adaptation/adaptation-store.js';
import { AdaptationsController } from './adaptation/adaptations.controller.js';
import { AdaptationsService } from './adaptation/adaptations.service.js';
import { CalibrationsController } from './calibration/calibrations.controller.js';
import { CalibrationsService } from './calibration/calibrations.service.js';
import { Trainer } from './calibration/trainer.js';
import { TryOutService } from './calibration/try-out.service.js';
import { DevicesController } from './devices/devices.controller.js';
import { DevicesService } from './devices/devices.service.js';
import { DeviceOwnership } from './devices/device-ownership.js';
import { WatchService } from './devices/watch.service.js';
import { LiveTestsController } from './live-tests/live-tests.controller.js';
import { LiveTestsService } from './live-tests/live-tests.service.js';
import { MqttTransport } from './mqtt/mqtt-transport.js';
import { SimulationsController } from './simulation/simulations.controller.js';
import { SimulationsService } from './simulation/simulations.service.js';
import { GatewayController } from './streams/gateway.controller.js';
import { LiveDevices } from './streams/live-devices.js';
import { StreamsService } from './streams/streams.service.js';
import { InferenceConnections } from './streams/inference-connections.js';

@Module({
  controllers: [
    GatewayController,
    DevicesController,
    AdaptationsController,
    CalibrationsController,
    LiveTestsController,
    SimulationsController,
  ],
  providers: [
    StreamsService,
    LiveDevices,
    DeviceOwnership,
    InferenceConnections,
    MqttTransport,
    DevicesService,
    AdaptationStore,
    AdaptationsService,
    WatchService,
    CalibrationsService,
    Trainer,
    TryOutService,
    LiveTestsService,
    SimulationsService,
  ],
})
export class DeviceGatewayModule {}
