-- CreateTable
CREATE TABLE "DeviceAdaptation" (
    "id" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "deviceId" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "modelId" TEXT NOT NULL,
    "adaptation" JSONB NOT NULL,
    "state" BYTEA NOT NULL,
    "sizeBytes" INTEGER NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "DeviceAdaptation_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "DeviceAdaptation_modelId_idx" ON "DeviceAdaptation"("modelId");

-- CreateIndex
CREATE UNIQUE INDEX "DeviceAdaptation_deviceId_version_key" ON "DeviceAdaptation"("deviceId", "version");

-- AddForeignKey
ALTER TABLE "DeviceAdaptation" ADD CONSTRAINT "DeviceAdaptation_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device"("id") ON DELETE CASCADE ON UPDATE CASCADE;
