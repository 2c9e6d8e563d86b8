-- AlterTable
ALTER TABLE "Device" ADD COLUMN     "calibrationId" TEXT NOT NULL DEFAULT '';

-- AlterTable
ALTER TABLE "Calibration" ADD COLUMN     "candidates" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN     "segmentMs" INTEGER NOT NULL DEFAULT 0;
