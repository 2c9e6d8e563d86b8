-- AlterTable
ALTER TABLE "Upload" ADD COLUMN     "metadata" TEXT;
