-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "score" DOUBLE PRECISION,
ADD COLUMN     "task" TEXT NOT NULL DEFAULT 'classification';

-- AlterTable
ALTER TABLE "Result" ADD COLUMN     "score" DOUBLE PRECISION,
ALTER COLUMN "accuracy" DROP NOT NULL,
ALTER COLUMN "balancedAccuracy" DROP NOT NULL,
ALTER COLUMN "macroF1" DROP NOT NULL,
ALTER COLUMN "confusion" DROP NOT NULL;

-- AlterTable
ALTER TABLE "ModelVersion" ADD COLUMN     "targets" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN     "task" TEXT NOT NULL DEFAULT 'classification';

-- CreateIndex
CREATE INDEX "Run_siteId_task_score_id_idx" ON "Run"("siteId", "task", "score", "id");
