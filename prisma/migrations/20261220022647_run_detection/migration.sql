-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "detection" JSONB;
