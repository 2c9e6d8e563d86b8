-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "warnings" JSONB NOT NULL DEFAULT '[]';
