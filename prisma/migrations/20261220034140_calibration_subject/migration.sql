-- AlterTable
ALTER TABLE "Calibration" ADD COLUMN     "subject" TEXT NOT NULL DEFAULT '';
